package dev.isoline.runtime.parameters;

import dev.isoline.schemas.mapping.BedIds;

/** The keys of {@code ecg.parameters}. */
public final class Scopes {

  public static final String DEFAULT = "default";

  private static final String BED = "bed/";
  private static final String LAST_GOOD = "last-good/";

  private Scopes() {}

  /** The scope of one bed's own set, which wins over the default. */
  public static String bed(String bed) {
    return BED + bed;
  }

  /** The key of a scope's spare copy, which compaction keeps when a bad record replaces the set. */
  public static String lastGood(String scope) {
    return LAST_GOOD + scope;
  }

  /** The scope that a key belongs to. */
  public static String ofKey(String key) {
    return key.startsWith(LAST_GOOD) ? key.substring(LAST_GOOD.length()) : key;
  }

  /** The scope itself, or an {@link IllegalArgumentException}. */
  public static String checked(String scope) {
    if (scope.startsWith(BED)) {
      BedIds.checked(scope.substring(BED.length()));
    } else if (!scope.equals(DEFAULT)) {
      throw new IllegalArgumentException("a scope is 'default' or 'bed/<id>'");
    }
    return scope;
  }
}
