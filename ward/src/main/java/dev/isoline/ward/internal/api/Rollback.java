package dev.isoline.ward.internal.api;

import java.util.OptionalLong;

/** Puts an earlier parameter set back in force, and audits that itself. */
@FunctionalInterface
public interface Rollback {

  /**
   * @param toVersion empty for one step back
   * @throws IllegalArgumentException when there is nothing to go back to
   */
  void rollBack(String scope, OptionalLong toVersion, String author);
}
