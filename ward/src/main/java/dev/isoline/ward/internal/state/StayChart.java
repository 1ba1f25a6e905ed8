package dev.isoline.ward.internal.state;

import dev.isoline.ecg.QtcFormula;
import java.util.List;

/** What was charted for a stay, oldest first. The doses' QTc values are all by the formula. */
public record StayChart(QtcFormula formula, List<ChartEntry> entries, List<DoseReview> doses) {}
