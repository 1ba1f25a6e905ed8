package dev.isoline.schemas.mapping;

/** Checks the ids of beds. */
public final class BedIds {

  public static final int MAX_LENGTH = 128;

  /** The simulated bed that proves the path to a receiver. No ward shows it. */
  public static final String CANARY = "isoline-canary";

  private BedIds() {}

  /** The id itself, or an {@link IllegalArgumentException} that says what is wrong with it. */
  public static String checked(String id) {
    return checked("bed", id);
  }

  /** The same for the id of a device, which follows the same rules. */
  public static String checkedDevice(String id) {
    return checked("device", id);
  }

  private static String checked(String what, String id) {
    if (id.isBlank() || id.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a "
              + what
              + " id of "
              + id.strip().length()
              + " characters is outside 1 to "
              + MAX_LENGTH);
    }
    for (int i = 0; i < id.length(); i++) {
      if (Character.isISOControl(id.charAt(i)) || id.charAt(i) == '\uFFFD') {
        throw new IllegalArgumentException(
            "a " + what + " id must be UTF-8 with no control characters");
      }
    }
    return id;
  }
}
