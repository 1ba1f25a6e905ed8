package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Alert;
import org.jspecify.annotations.Nullable;

/**
 * One alert from its raising until now. Times are when the ward was told, by the wall clock.
 *
 * @param closedBy what ended it, when its condition may not have: a discharge, say
 * @param valueMillis the latest value
 * @param worstMillis the highest value so far
 * @param wideQrs whether that value is corrected for a wide QRS
 */
public record AlertCase(
    String id,
    String bed,
    String label,
    String stay,
    @Nullable Patient patient,
    Alert.Kind kind,
    long raisedAt,
    @Nullable Long clearedAt,
    @Nullable String closedBy,
    float valueMillis,
    float worstMillis,
    float limitMillis,
    boolean wideQrs,
    @Nullable Response response) {}
