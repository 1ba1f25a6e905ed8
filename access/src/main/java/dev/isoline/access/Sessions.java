package dev.isoline.access;

import dev.isoline.access.Credentials.Entry;
import io.javalin.http.Context;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Tells who a request comes from, by its bearer token or its session cookie. */
final class Sessions {
  private static final String BEARER = "Bearer ";

  /** A caller, and a way to ask later, with the request gone, whether that still holds. */
  record Identity(Caller caller, BooleanSupplier valid) {}

  private final Accounts accounts;
  private final SignedCookie cookie;
  private final SignOuts signOuts;

  Sessions(Accounts accounts, SignedCookie cookie, SignOuts signOuts) {
    this.signOuts = signOuts;
    this.accounts = accounts;
    this.cookie = cookie;
  }

  Optional<Identity> identify(Context context) {
    String authorization = context.header("Authorization");
    if (authorization != null && authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      String token = authorization.substring(BEARER.length()).strip();
      return accounts
          .withToken(token)
          .map(
              e -> new Identity(e.caller(), () -> accounts.named(e.name()).equals(Optional.of(e))));
    }
    Map<String, String> session = cookie.read(context);
    if (!session.isEmpty()) {
      signOuts.awaitEarlier();
    }
    if (!holds(session)) {
      return Optional.empty();
    }
    String units = session.get("units");
    var caller =
        new Caller(
            session.getOrDefault("name", ""),
            Role.granted(session.getOrDefault("role", "")),
            units == null ? Set.of() : Set.of(units.split(",")));
    return Optional.of(new Identity(caller, () -> holds(session)));
  }

  /** The session ends as soon as the user's line in the file changes or goes. */
  void open(Context context, Entry user) {
    Map<String, String> session = describe(user.caller());
    session.put("entry", fingerprint(user));
    cookie.set(context, session);
  }

  void open(Context context, Caller vouchedFor) {
    cookie.set(context, describe(vouchedFor));
  }

  /** Removes the cookie and refuses any copy of it. Returns the session's id, or empty text. */
  String close(Context context) {
    String id = cookie.read(context).getOrDefault(SignedCookie.ID, "");
    signOuts.add(id);
    cookie.clear(context);
    return id;
  }

  private static Map<String, String> describe(Caller caller) {
    var session = new HashMap<>(Map.of("name", caller.name(), "role", caller.role().label()));
    if (caller.limited()) {
      session.put("units", String.join(",", caller.units()));
    }
    return session;
  }

  private boolean holds(Map<String, String> session) {
    String entry = session.get("entry");
    return cookie.current(session)
        && !signOuts.contains(session.getOrDefault(SignedCookie.ID, ""))
        && (entry == null
            || accounts
                .named(session.getOrDefault("name", ""))
                .filter(user -> fingerprint(user).equals(entry))
                .isPresent());
  }

  private static String fingerprint(Entry user) {
    return Digests.sha256(user.line());
  }
}
