package dev.isoline.schemas.registry;

import org.jspecify.annotations.Nullable;

/**
 * The registry gave no usable answer. The record being read may be fine: wait and try again, never
 * reject it.
 */
public final class RegistryUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RegistryUnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
