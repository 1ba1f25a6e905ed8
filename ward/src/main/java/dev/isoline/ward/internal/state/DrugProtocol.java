package dev.isoline.ward.internal.state;

/**
 * When a drug's label asks for a QT after each dose, and the limits that it sets. NaN is no limit.
 *
 * @param baselineMillis the limit before the first dose
 * @param limitMillis the limit after a dose
 * @param limitIncluded whether a value at {@code limitMillis} has passed it
 * @param risePercent the limit of the rise over the value before the first dose
 * @param qtBelowBpm under this rate QT itself is judged, not QTc; 0 for never
 */
public record DrugProtocol(
    String drug,
    String unit,
    long fromMillis,
    long toMillis,
    double baselineMillis,
    double baselineWithDefectMillis,
    double limitMillis,
    double limitWithDefectMillis,
    boolean limitIncluded,
    double risePercent,
    double qtBelowBpm,
    String source) {}
