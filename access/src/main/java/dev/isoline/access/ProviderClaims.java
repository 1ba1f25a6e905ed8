package dev.isoline.access;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the claims of an OpenID Connect sign-in into a name, a role and units. */
final class ProviderClaims {
  private static final Setting NAME =
      new Setting("access.oidc.name.claim", "preferred_username", "Claim that names the user.");
  private static final Setting ROLES =
      new Setting("access.oidc.roles.claim", "roles", "Claim that lists roles or groups.");
  private static final String UNIT_PREFIX = "access.oidc.unit.";
  private static final Setting UNIT =
      new Setting(
          UNIT_PREFIX + "*", "", "Values of the roles claim that give this unit, with commas.");
  private static final Setting ALL_UNITS =
      new Setting(
          "access.oidc.units.all",
          "isoline-all-units",
          "Values of the roles claim that give every unit, with commas.");
  static final List<Setting> SETTINGS =
      List.of(
          NAME,
          ROLES,
          groups(Role.VIEWER),
          groups(Role.CLINICIAN),
          groups(Role.ADMIN),
          UNIT,
          ALL_UNITS);

  private static final Logger LOG = LoggerFactory.getLogger(ProviderClaims.class);
  private static final String OVERAGE =
      "Your account is in too many groups for the identity provider to list them. Ask your"
          + " administrator to use app roles, or to send only the groups assigned to Isoline.";

  private final Settings settings;
  private final String subject;
  private final List<Map<String, Object>> sources = new ArrayList<>();

  ProviderClaims(Settings settings, Map<String, Object> idToken) {
    this.settings = settings;
    subject = Objects.toString(idToken.get("sub"));
    sources.add(idToken);
  }

  /** Adds the claims of an access token or of UserInfo, unless they are about somebody else. */
  void add(Map<String, Object> claims) {
    if (subject.equals(claims.get("sub"))) {
      sources.add(claims);
    }
  }

  String name() {
    return values(settings.text(NAME)).findFirst().map(Object::toString).orElse(subject);
  }

  /** The user's rights, or a {@link Refusal} that says why there are none. */
  Caller caller() {
    Role role =
        Stream.of(Role.ADMIN, Role.CLINICIAN, Role.VIEWER)
            .filter(each -> holds(groups(each)))
            .findFirst()
            .orElseThrow(() -> lacks("role"));
    Set<String> declared = settings.withPrefix(UNIT_PREFIX).keySet();
    if (declared.isEmpty() || role == Role.ADMIN || holds(ALL_UNITS)) {
      return new Caller(name(), role);
    }
    Set<String> units =
        declared.stream()
            .filter(unit -> holds(new Setting(UNIT_PREFIX + unit, "", "")))
            .collect(Collectors.toSet());
    if (units.isEmpty()) {
      throw lacks("unit");
    }
    return new Caller(name(), role, units);
  }

  private Refusal lacks(String what) {
    String claim = settings.text(ROLES);
    // Past 200 groups Entra ID leaves the claim out, and puts one of these in its place.
    boolean overage =
        Stream.concat(values("_claim_names." + claim), values("hasgroups")).findAny().isPresent();
    if (overage) {
      LOG.warn("The identity provider left out the claim {} for its size (group overage)", claim);
      return new Refusal(403, OVERAGE);
    }
    if (values(claim).findAny().isEmpty()) {
      LOG.warn("Neither token nor UserInfo has the claim {}; check {}", claim, ROLES.key());
    }
    return new Refusal(403, "Your account has no " + what + " in Isoline. Ask your administrator.");
  }

  private boolean holds(Setting accepted) {
    return values(settings.text(ROLES)).anyMatch(settings.list(accepted)::contains);
  }

  private Stream<?> values(String path) {
    return sources.stream()
        .flatMap(claims -> claim(claims, path).stream())
        .flatMap(value -> value instanceof Collection<?> many ? many.stream() : Stream.of(value));
  }

  /** A dot reaches into a nested claim, as in {@code realm_access.roles}. */
  private static Optional<Object> claim(Map<?, ?> claims, String path) {
    String[] steps = path.split("\\.", 2);
    if (!claims.containsKey(path) && claims.get(steps[0]) instanceof Map<?, ?> inner) {
      return claim(inner, steps[1]);
    }
    return Optional.ofNullable(claims.get(path));
  }

  private static Setting groups(Role role) {
    return new Setting(
        "access.oidc.role." + role.label(),
        "isoline-" + role.label(),
        "Values of the roles claim that give the role " + role.label() + ", with commas.");
  }
}
