package dev.isoline.runtime.parameters;

/** Somebody else changed a scope's set first. Nothing was published. */
public final class StaleVersionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StaleVersionException(long expected, long found) {
    super("the set in force is version " + found + ", no longer version " + expected);
  }
}
