package dev.isoline.runtime.parameters;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.AutoDelineator;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.ParameterRecord;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks a parameter record and turns it into a set. */
public final class ParameterRecords {

  /** The audit actions that carry a {@link ParameterRecord}. */
  public static final String PUBLISHED = "parameters.published";

  public static final String REMOVED = "parameters.removed";

  private static final String ROLLBACK = "rollback to version ";
  private static final Pattern ROLLED_BACK_TO = Pattern.compile(ROLLBACK + "(\\d{1,10})");

  private ParameterRecords() {}

  /** Whether 0.1.0 fitted this set to one patient's corrections. */
  public static boolean isFittedToAPatient(ParameterRecord set) {
    return !set.getScope().equals(Scopes.DEFAULT)
        && set.getScores().getOrDefault("corrections", 0.0) > 0;
  }

  /** The set with its version, or an {@link IllegalArgumentException} that names what is wrong. */
  public static ParameterSet toSet(ParameterRecord record) {
    if (record.getVersion() < 1 || record.getVersion() > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "version " + record.getVersion() + " is outside 1 to " + Integer.MAX_VALUE);
    }
    return ParameterSet.defaults().with(record.getValues()).withVersion(record.getVersion());
  }

  /** As {@link #toSet}, and the record must belong under this key. */
  public static ParameterSet checked(String key, ParameterRecord record) {
    if (!Scopes.checked(Scopes.ofKey(key)).equals(record.getScope())) {
      throw new IllegalArgumentException("the set's scope is not that of its key");
    }
    return toSet(record);
  }

  /** The set, once its tuned model has been read and tried; or an IllegalArgumentException. */
  public static ParameterSet loaded(ParameterSet set, Models models) {
    if (set.get(AutoParameters.MODEL) == 0) {
      return set;
    }
    var delineator = new AutoDelineator(models, set);
    float[] spike = new float[Strip.LENGTH];
    spike[Strip.R_INDEX] = 1000;
    try {
      delineator.delineate(new Strip(new float[][] {spike}, 1000, 1000, 1), set);
      return set;
    } catch (RuntimeException e) {
      throw new IllegalArgumentException("its model fails on a beat: " + e, e);
    }
  }

  /** The version that a rollback published again. Its reason is where every release says so. */
  public static OptionalLong restoredVersion(ParameterRecord record) {
    Matcher reason = ROLLED_BACK_TO.matcher(record.getReason());
    return reason.matches()
        ? OptionalLong.of(Long.parseLong(reason.group(1)))
        : OptionalLong.empty();
  }

  static String rollbackReason(long toVersion) {
    return ROLLBACK + toVersion;
  }

  static AuditEvent audit(ParameterRecord record) {
    return AuditEvent.newBuilder()
        .setActor(record.getAuthor())
        .setAtMillis(record.getPublishedMillis())
        .setAction(record.getRemoved() ? REMOVED : PUBLISHED)
        .setSubject(record.getScope())
        .setParameters(record)
        .build();
  }
}
