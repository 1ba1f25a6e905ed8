package dev.isoline.access;

import java.util.Locale;

/**
 * Something for the audit trail.
 *
 * @param who the user or token, or {@code anonymous}
 * @param address the network address of the caller
 * @param detail the way of signing in, the route that was refused, or the id of the session that
 *     ended
 */
public record AccessEvent(Kind kind, String who, String address, String detail) {

  /** What happened. */
  public enum Kind {
    SIGNED_IN,
    SIGN_IN_FAILED,
    SIGNED_OUT,
    ACCESS_DENIED;

    /** The name in the audit trail. */
    public String action() {
      return "access." + name().toLowerCase(Locale.ROOT);
    }
  }
}
