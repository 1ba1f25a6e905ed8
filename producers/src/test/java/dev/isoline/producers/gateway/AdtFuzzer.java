package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** For Jazzer: any message gets one whole frame, and is accepted if it changed a bed. */
public final class AdtFuzzer {
  private AdtFuzzer() {}

  public static void fuzzerTestOneInput(byte[] message) throws IOException, InterruptedException {
    var feed = new AdtFeed();
    var wire = new ByteArrayOutputStream();
    byte[] answer = feed.gateway().answer(message, "mllp");
    Mllp.write(wire, answer);
    byte[] framed = Mllp.read(new ByteArrayInputStream(wire.toByteArray())).orElseThrow();
    String code = Hl7Message.parse(framed).get("MSA", 1);
    String allowed = feed.kafka.history().isEmpty() ? "AA|CA|AE|CR" : "AA|CA";
    if (framed.length != answer.length || !code.matches(allowed)) {
      throw new AssertionError("the acknowledgement has the code '" + code + "'");
    }
  }
}
