package dev.isoline.access;

import java.util.Objects;

/** Faults made fit for a log. */
public final class Failures {
  private static final int MAX_CAUSES = 8;

  private Failures() {}

  /** The classes and stack frames without the messages, which may quote a patient's data. */
  public static Throwable withoutMessages(Throwable failure) {
    return copy(failure, MAX_CAUSES);
  }

  /** The message of the innermost cause, for faults that involve no patient. */
  public static String rootMessage(Throwable failure) {
    Throwable root = failure;
    for (int depth = 0; depth < MAX_CAUSES && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }

  private static Throwable copy(Throwable failure, int causesLeft) {
    Throwable cause = failure.getCause();
    var bare =
        new Throwable(
            failure.getClass().getName(),
            cause == null || causesLeft == 0 ? null : copy(cause, causesLeft - 1));
    bare.setStackTrace(failure.getStackTrace());
    return bare;
  }
}
