package dev.isoline.access;

import dev.isoline.access.Credentials.Entry;
import io.javalin.http.Context;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Tells who a request comes from, by its bearer token or its session cookie. */
final class Sessions {
  private static final String BEARER = "Bearer ";

  /** A caller, and a way to ask later, with the request gone, whether that still holds. */
  record Identity(Caller caller, BooleanSupplier valid) {}

  private final Accounts accounts;
  private final SignedCookie cookie;

  Sessions(Accounts accounts, SignedCookie cookie) {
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
    if (!holds(session)) {
      return Optional.empty();
    }
    var caller =
        new Caller(
            session.getOrDefault("name", ""), Role.granted(session.getOrDefault("role", "")));
    return Optional.of(new Identity(caller, () -> holds(session)));
  }

  /** The session ends as soon as the user's line in the file changes or goes. */
  void open(Context context, Entry user) {
    cookie.set(
        context,
        Map.of("name", user.name(), "role", user.role().label(), "entry", fingerprint(user)));
  }

  void open(Context context, Caller vouchedFor) {
    cookie.set(context, Map.of("name", vouchedFor.name(), "role", vouchedFor.role().label()));
  }

  void close(Context context) {
    cookie.withdraw(context);
  }

  private boolean holds(Map<String, String> session) {
    String entry = session.get("entry");
    return cookie.current(session)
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
