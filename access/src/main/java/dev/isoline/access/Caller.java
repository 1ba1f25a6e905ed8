package dev.isoline.access;

import dev.isoline.runtime.settings.SettingException;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Who made a request. The name is what the audit trail records.
 *
 * @param units the only units whose patients the caller may see; empty for no limit
 */
public record Caller(String name, Role role, Set<String> units) {
  private static final Pattern UNIT = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]{0,79}");

  /** Everybody, on a loopback server where no sign-in is set up. */
  public static final Caller LOCAL = new Caller("local", Role.ADMIN);

  /** Somebody who has not signed in. */
  public static final Caller ANONYMOUS = new Caller("anonymous", Role.ANYONE);

  /** Unit names are compared without regard to case, as environment variables lose it. */
  public Caller {
    if (!units.stream().allMatch(UNIT.asMatchPredicate())) {
      throw new SettingException("a unit's name is 1 to 80 letters, digits or . _ -");
    }
    if (!units.isEmpty() && role != Role.VIEWER && role != Role.CLINICIAN) {
      throw new SettingException("only a viewer or a clinician can be limited to units");
    }
    units =
        Collections.unmodifiableSet(
            new TreeSet<>(units.stream().map(unit -> unit.toLowerCase(Locale.ROOT)).toList()));
  }

  /** A caller who may see every unit. */
  public Caller(String name, Role role) {
    this(name, role, Set.of());
  }

  public boolean limited() {
    return !units.isEmpty();
  }

  /** Whether the caller may see a unit. The empty name stands for the beds that are in none. */
  public boolean covers(String unit) {
    return !limited() || units.contains(unit.toLowerCase(Locale.ROOT));
  }
}
