package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one stay on the ward's clock, oldest first.
 *
 * @param clockShiftMillis what is added to the device's clock; 0 when that is believed
 */
public record History(
    @Nullable Patient patient,
    String bed,
    String label,
    long from,
    long to,
    long clockShiftMillis,
    Limits limits,
    List<Reading> points,
    List<StayEvent> events) {}
