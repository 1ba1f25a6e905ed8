package dev.isoline.records;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Input that cannot be used as it is. The message is one line that names the file and cause. */
public final class BadInputException extends RuntimeException {

  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message.replaceAll("[\\p{Cc}\\u2028\\u2029]+", " "));
  }

  public BadInputException(Path file, String cause) {
    this(file + ": " + cause);
  }

  public BadInputException(Path file, IOException cause) {
    this(file, explain(cause));
    initCause(cause);
  }

  private static String explain(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileNotFoundException) {
      return "cannot be opened: " + cause.getMessage();
    }
    if (cause instanceof FileSystemException refusal && refusal.getReason() != null) {
      return refusal.getReason();
    }
    return String.valueOf(cause.getMessage());
  }
}
