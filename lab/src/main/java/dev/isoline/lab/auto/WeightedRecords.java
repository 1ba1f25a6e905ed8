package dev.isoline.lab.auto;

import java.util.List;

/**
 * Records to draw examples from.
 *
 * @param weight how often it is drawn from, beside the other sources
 * @param records for each record its shapes, each as often as it should be drawn
 */
record WeightedRecords(double weight, List<List<MarkedShape>> records) {}
