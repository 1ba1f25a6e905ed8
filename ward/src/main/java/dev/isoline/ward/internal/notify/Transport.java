package dev.isoline.ward.internal.notify;

import java.io.IOException;
import java.time.Instant;

/** The way to one receiver. */
@FunctionalInterface
interface Transport {

  /**
   * Returns once the receiver has accepted the notice.
   *
   * @throws Declined when it answered, but not with that
   */
  void send(Notice notice, Instant now) throws IOException, InterruptedException;

  /** Its message is shown and logged, so it holds nothing that the receiver wrote. */
  final class Declined extends IOException {
    private static final long serialVersionUID = 1;

    Declined(String reason) {
      super(reason);
    }
  }
}
