package dev.isoline.ecg;

/**
 * The patient's own reference for a rise in QTc: the first five good minutes.
 *
 * @param micros when it was complete
 * @param beat a typical averaged beat of that time
 */
public record Baseline(long micros, double qtcMillis, AveragedBeat beat) {}
