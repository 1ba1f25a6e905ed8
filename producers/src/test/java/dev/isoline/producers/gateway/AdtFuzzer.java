package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.runtime.stays.StayCommands;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** For Jazzer: every answer is one whole frame, and a message that changed a bed is accepted. */
public final class AdtFuzzer {
  private AdtFuzzer() {}

  public static void fuzzerTestOneInput(byte[] message) throws IOException, InterruptedException {
    var feed = new AdtFeed();
    for (byte[] answer : feed.gateway().answer(message, "mllp")) {
      var wire = new ByteArrayOutputStream();
      Mllp.write(wire, answer);
      byte[] framed = Mllp.read(new ByteArrayInputStream(wire.toByteArray())).orElseThrow();
      String code = Hl7Message.parse(framed).get("MSA", 1);
      String allowed = feed.kafka.history().isEmpty() ? "AA|CA|AE|AR|CR" : "AA|CA";
      if (framed.length != answer.length || !code.matches(allowed)) {
        throw new AssertionError("the acknowledgement has the code '" + code + "'");
      }
    }
    for (var record : feed.commands()) {
      StayCommands.check(record.key(), record.value());
    }
  }
}
