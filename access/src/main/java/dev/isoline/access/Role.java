package dev.isoline.access;

import java.util.Locale;

/** What a caller may do, and what a route asks for. */
public enum Role {
  /** Needs no sign-in. */
  ANYONE,
  /** Sends data to the gateway, and sees nothing. */
  DEVICE,
  VIEWER,
  CLINICIAN,
  ADMIN;

  /** Whether a caller in this role may use a route that needs the other. */
  public boolean covers(Role needed) {
    return switch (needed) {
      case ANYONE -> true;
      case DEVICE -> this == DEVICE || this == ADMIN;
      case VIEWER, CLINICIAN, ADMIN -> compareTo(needed) >= 0;
    };
  }

  /** The name in files, pages and messages. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The role that a user or a token can be given under this name. */
  public static Role granted(String label) {
    for (Role role : values()) {
      if (role != ANYONE && role.label().equalsIgnoreCase(label)) {
        return role;
      }
    }
    throw new IllegalArgumentException("the role must be viewer, clinician, admin or device");
  }
}
