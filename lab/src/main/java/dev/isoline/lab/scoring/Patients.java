package dev.isoline.lab.scoring;

import java.util.Map;

/** Tells which reference records come from one person. */
final class Patients {

  /** MIT-BIH and the European ST-T Database each hold several records of a few people. */
  private static final Map<String, String> SAME_PERSON =
      Map.of("202", "201", "e0122", "e0121", "e0126", "e0124", "e0133", "e0129");

  private Patients() {}

  /**
   * QTDB names an excerpt by putting {@code sel} before its source's name. LUDB, which is marked
   * lead by lead, reuses those numbers for other people.
   */
  static String of(String recordName, boolean markedByLead) {
    if (markedByLead) {
      return "ludb-" + recordName;
    }
    String source = recordName.replaceFirst("^sel(?=e?\\d+$)", "");
    return SAME_PERSON.getOrDefault(source, source);
  }
}
