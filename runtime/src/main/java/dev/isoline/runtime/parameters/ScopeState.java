package dev.isoline.runtime.parameters;

import dev.isoline.schemas.avro.ParameterRecord;
import org.jspecify.annotations.Nullable;

/**
 * What the records read so far say about one scope. The spare copy counts only while the scope's
 * own latest record is bad, so that it can never bring a removed set back.
 *
 * @param good the scope's latest valid set, unless it was removed
 * @param spare the set under the scope's {@link Scopes#lastGood} key
 * @param latestIsBad whether the scope's latest record was refused
 */
record ScopeState(
    @Nullable ParameterRecord good, @Nullable ParameterRecord spare, boolean latestIsBad) {

  static final ScopeState EMPTY = new ScopeState(null, null, false);

  /** After a valid record under this key; null for a removal or a tombstone. */
  ScopeState accepting(String key, @Nullable ParameterRecord set) {
    if (isSpare(key)) {
      return new ScopeState(good, set, latestIsBad);
    }
    return new ScopeState(set, set == null ? null : spare, false);
  }

  /** After a bad record under this key. */
  ScopeState refusing(String key) {
    return isSpare(key) ? this : new ScopeState(good, spare, true);
  }

  /** The set in force, if the scope has one. */
  @Nullable ParameterRecord active() {
    return good == null && latestIsBad ? spare : good;
  }

  private static boolean isSpare(String key) {
    return !Scopes.ofKey(key).equals(key);
  }
}
