package dev.isoline.ops.internal;

import dev.isoline.records.BadInputException;
import dev.isoline.runtime.settings.SettingException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.config.ConfigException;

/** Turns an exception into the one line and the exit code that the user gets. */
public final class ExitStatus {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  private ExitStatus() {}

  public static int exitCode(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SettingException
          || cause instanceof ConfigException
          || cause instanceof BadInputException) {
        return BAD_INPUT;
      }
    }
    return FAILED;
  }

  public static String oneLine(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null && onlyWraps(failure, cause)) {
      return oneLine(cause);
    }
    String message = failure.getMessage();
    if (message == null || message.isBlank()) {
      return failure.getClass().getSimpleName();
    }
    String line = message.strip().replaceAll("\\s*\\R\\s*", " ").replaceAll("\\p{Cntrl}", "?");
    if (failure instanceof NoSuchFileException) {
      return line + ": no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return line + ": permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return line + ": a file of that name is in the way";
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory (" + line + "); give more with JAVA_OPTS=-Xmx...";
    }
    return line;
  }

  private static boolean onlyWraps(Throwable failure, Throwable cause) {
    return failure instanceof ExecutionException
        || failure instanceof CompletionException
        || failure.getMessage() == null
        || cause.toString().equals(failure.getMessage())
        || (failure instanceof UncheckedIOException && failure.getMessage().isBlank());
  }
}
