package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Segment;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * The answers that an HL7 message is owed: one in the original mode, and none to two in the
 * enhanced.
 */
final class Acknowledgements {

  /**
   * Each outcome with its code in an application acknowledgement and in a commit acknowledgement.
   */
  enum Outcome {
    APPLIED("AA", "CA"),
    UNCHANGED("AA", "CA"),
    /** Taken, and left to the ward to decide. */
    UNDECIDED("AA", "CA"),
    INVALID("AE", "CR"),
    /** Meant for another kind of system, by MSH-11. */
    NOT_FOR_US("AR", "CR"),
    PUSHED_BACK("AR", "CE");

    private final String application;
    private final String commit;

    Outcome(String application, String commit) {
      this.application = application;
      this.commit = commit;
    }
  }

  private static final Set<String> CONDITIONS = Set.of("AL", "NE", "ER", "SU");

  private Acknowledgements() {}

  static List<byte[]> of(Hl7Message message, Outcome outcome, String text) {
    String commit = message.get("MSH", 15).strip();
    String application = message.get("MSH", 16).strip();
    if (!CONDITIONS.contains(commit) && !CONDITIONS.contains(application)) {
      return List.of(answer(message, header(message), outcome.application, text));
    }
    boolean taken = outcome.commit.equals("CA");
    List<String> codes = new ArrayList<>();
    if (isAskedFor(commit, taken)) {
      codes.add(outcome.commit);
    }
    // A message that was refused at the commit has not reached the application.
    if (isAskedFor(application, taken) && (taken || codes.isEmpty())) {
      codes.add(outcome.application);
    }
    return codes.stream()
        .map(code -> answer(message, header(message).set(15, "NE").set(16, "NE"), code, text))
        .toList();
  }

  /** For what is not HL7 at all. */
  static List<byte[]> ofUnreadable(String text) {
    return List.of(
        Segment.message(List.of(header(""), new Segment("MSA").set(1, "AE").set(3, text))));
  }

  private static boolean isAskedFor(String condition, boolean taken) {
    return condition.equals("AL") || condition.equals(taken ? "SU" : "ER");
  }

  private static byte[] answer(Hl7Message message, Segment header, String code, String text) {
    Segment verdict = new Segment("MSA").set(1, code).set(2, message.get("MSH", 10)).set(3, text);
    return Segment.message(List.of(header, verdict));
  }

  private static Segment header(Hl7Message message) {
    Segment header =
        header(message.get("MSH", 9, 2))
            .set(5, message.get("MSH", 3))
            .set(6, message.get("MSH", 4));
    if (message.get("MSH", 12).matches("2(\\.\\d){1,2}")) {
      header.set(11, message.get("MSH", 11)).set(12, message.get("MSH", 12));
    }
    return header;
  }

  private static Segment header(String event) {
    String controlId = UUID.randomUUID().toString().replace("-", "").substring(0, 20);
    return Segment.header(Instant.now(), controlId, "ACK", event, "ACK");
  }
}
