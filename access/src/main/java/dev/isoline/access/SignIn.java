package dev.isoline.access;

import dev.isoline.access.AccessEvent.Kind;
import dev.isoline.access.Credentials.Entry;
import dev.isoline.access.OpenIdProvider.Challenge;
import dev.isoline.access.Sessions.Identity;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** Signing in and out, and the check of each request's role. */
final class SignIn {
  static final Setting FILE =
      new Setting("access.file", "", "File of users and tokens, made by 'isoline access'.");
  private static final Setting SESSION_LIFE =
      new Setting("access.session.life", "13h", "How long a sign-in lasts.");
  private static final Setting SESSION_SECRET =
      new Setting(
          "access.session.secret", "", "32 or more characters; keeps sign-ins over a restart.");
  static final List<Setting> SETTINGS = List.of(FILE, SESSION_LIFE, SESSION_SECRET);

  static final int FAILURES_BY_NAME = 5;
  static final int FAILURES_BY_ADDRESS = 30;
  private static final int MAX_FORM_BYTES = 4096;
  private static final String CALLBACK = "/sign-in/callback";

  private final boolean setUp;
  private final boolean proxied;
  private final Accounts accounts;
  private final SignOuts signOuts;
  private final Sessions sessions;
  private final Optional<OpenIdProvider> provider;
  private final SignedCookie challenges;
  private final Consumer<AccessEvent> audit;
  // Counted by address too, so that a stranger cannot lock a nurse out by her name.
  private final Attempts byNameAndAddress;
  private final Attempts byAddress;
  private final Attempts badTokens;

  SignIn(
      String server,
      Settings settings,
      Binding binding,
      boolean secure,
      Consumer<AccessEvent> audit,
      Clock clock) {
    String secret = settings.optional(SESSION_SECRET).orElseGet(() -> Digests.random(32));
    if (secret.length() < 32) {
      throw new SettingException(SESSION_SECRET.key() + " needs 32 characters or more");
    }
    this.audit = audit;
    setUp = isSetUp(settings);
    proxied = binding.proxied();
    accounts = new Accounts(settings.optional(FILE).map(Path::of).orElse(null));
    provider = settings.optional(OpenIdProvider.ISSUER).map(url -> new OpenIdProvider(settings));
    String cookie = "isoline-" + server;
    Duration life = settings.duration(SESSION_LIFE);
    signOuts = new SignOuts(life, clock);
    sessions =
        new Sessions(accounts, new SignedCookie(cookie, secret, life, secure, clock), signOuts);
    challenges = new SignedCookie(cookie + "-oidc", secret, Duration.ofMinutes(10), secure, clock);
    byNameAndAddress = new Attempts(FAILURES_BY_NAME, clock);
    byAddress = new Attempts(FAILURES_BY_ADDRESS, clock);
    badTokens = new Attempts(FAILURES_BY_ADDRESS, clock);
  }

  static boolean isSetUp(Settings settings) {
    return settings.optional(FILE).isPresent()
        || settings.optional(OpenIdProvider.ISSUER).isPresent();
  }

  /** The provider sends the browser back to the address that {@code home} gives for a request. */
  void addRoutes(BiConsumer<Route, Route.Handler> routes, Function<Context, URI> home) {
    Function<Context, URI> callback = home.andThen(address -> address.resolve(CALLBACK));
    routes.accept(open("GET", "/sign-in"), (context, caller) -> showPage(context));
    routes.accept(
        open("GET", "/sign-in/style.css"),
        (context, caller) -> context.contentType("text/css").result(SignInPage.css()));
    routes.accept(
        open("GET", "/sign-in/link.js"),
        (context, caller) -> context.contentType("text/javascript").result(SignInPage.script()));
    routes.accept(open("POST", "/sign-in"), onPage(this::withPassword));
    routes.accept(
        open("GET", "/sign-in/provider"),
        onPage(context -> toProvider(context, callback.apply(context))));
    routes.accept(
        open("GET", CALLBACK), onPage(context -> fromProvider(context, callback.apply(context))));
    routes.accept(open("POST", "/sign-out"), this::signOut);
    routes.accept(
        new Route("GET", "/whoami", Role.VIEWER),
        (context, caller) ->
            context.json(
                Map.of(
                    "name",
                    caller.name(),
                    "role",
                    caller.role().label(),
                    "units",
                    caller.units(),
                    "signIn",
                    setUp)));
  }

  /** Starts reading the sign-outs of other instances and of earlier runs. */
  void followSignOuts(Cluster cluster) {
    if (setUp) {
      signOuts.follow(cluster);
    }
  }

  void close() {
    signOuts.close();
  }

  private static Route open(String method, String path) {
    return new Route(method, path, Role.ANYONE);
  }

  /** The caller, if the route is open to them; otherwise a {@link Refusal}. */
  Identity admit(Context context, Route route) {
    if (!setUp) {
      return new Identity(Caller.LOCAL, () -> true);
    }
    Identity identity =
        sessions.identify(context).orElse(new Identity(Caller.ANONYMOUS, () -> true));
    Caller caller = identity.caller();
    if (caller.role().covers(route.role())) {
      return identity;
    }
    if (caller.role() != Role.ANYONE) {
      record(Kind.ACCESS_DENIED, caller.name(), context, route.method() + " " + route.path());
      throw new Refusal(403, "this needs the role " + route.role().label());
    }
    if (context.header("Authorization") != null) {
      // Only bad tokens are limited, so a misconfigured device cannot block others at its address.
      limit(badTokens.take(address(context)), context);
      record(Kind.SIGN_IN_FAILED, caller.name(), context, "token");
    } else if (context.method().equals(HandlerType.GET)
        && Objects.toString(context.header("Accept")).contains("text/html")) {
      context.header("Location", "/sign-in");
      throw new Refusal(303, "sign in first");
    }
    context.header("WWW-Authenticate", "Bearer realm=\"isoline\"");
    throw new Refusal(401, "sign in, or send a valid token as 'Authorization: Bearer TOKEN'");
  }

  private void showPage(Context context) {
    if (setUp) {
      context.html(page(""));
    } else {
      context.redirect("/", HttpStatus.SEE_OTHER);
    }
  }

  private void withPassword(Context context) {
    // Anyone may post here, so far less is read than on other routes.
    if (context.contentLength() < 0 || context.contentLength() > MAX_FORM_BYTES) {
      throw new Refusal(413, "The name or the password is too long.");
    }
    String name = Objects.requireNonNullElse(context.formParam("name"), "").strip();
    String password = Objects.requireNonNullElse(context.formParam("password"), "");
    String address = address(context);
    String pair = Digests.sha256(address + " " + name.toLowerCase(Locale.ROOT));
    // Attempts refused for the name do not count against the others at a shared station.
    limit(byNameAndAddress.take(pair), context);
    if (!byAddress.take(address)) {
      byNameAndAddress.giveBack(pair);
      limit(false, context);
    }
    Optional<Entry> user = accounts.withPassword(name, password);
    if (user.isEmpty()) {
      // An unknown name is not recorded: it is often a password in the wrong field.
      String who = accounts.named(name).map(Entry::name).orElse(Caller.ANONYMOUS.name());
      record(Kind.SIGN_IN_FAILED, who, context, "password");
      throw new Refusal(401, "The name or the password is wrong.");
    }
    byNameAndAddress.giveBack(pair);
    byAddress.giveBack(address);
    record(Kind.SIGNED_IN, user.get().name(), context, "password");
    sessions.open(context, user.get());
    context.redirect("/", HttpStatus.SEE_OTHER);
  }

  private void toProvider(Context context, URI callback) {
    Challenge challenge = Challenge.random();
    URI target = provider().signInAddress(challenge, callback);
    challenges.set(
        context,
        Map.of(
            "state", challenge.state(),
            "nonce", challenge.nonce(),
            "verifier", challenge.verifier()));
    context.redirect(target.toString(), HttpStatus.SEE_OTHER);
  }

  private void fromProvider(Context context, URI callback) {
    OpenIdProvider issuer = provider();
    limit(byAddress.take(address(context)), context);
    Caller caller = Caller.ANONYMOUS;
    try {
      Challenge challenge = returnedChallenge(context);
      String code = context.queryParam("code");
      if (code == null || code.isBlank()) {
        throw new Refusal(401, "The identity provider did not confirm the sign-in.");
      }
      ProviderClaims claims = issuer.redeem(code, challenge, callback);
      caller = new Caller(claims.name(), Role.ANYONE);
      caller = claims.caller();
    } catch (Refusal refusal) {
      record(Kind.SIGN_IN_FAILED, caller.name(), context, "oidc");
      throw refusal;
    }
    byAddress.giveBack(address(context));
    record(Kind.SIGNED_IN, caller.name(), context, "oidc");
    sessions.open(context, caller);
    context.redirect("/", HttpStatus.SEE_OTHER);
  }

  private Challenge returnedChallenge(Context context) {
    Map<String, String> kept = challenges.read(context);
    challenges.clear(context);
    String state = kept.get("state");
    if (state == null || !Digests.same(state, Objects.toString(context.queryParam("state")))) {
      throw new Refusal(401, "This sign-in has expired or began elsewhere. Try again.");
    }
    return new Challenge(state, kept.getOrDefault("nonce", ""), kept.getOrDefault("verifier", ""));
  }

  private void signOut(Context context, Caller caller) {
    String session = sessions.close(context);
    if (setUp && caller.role() != Role.ANYONE) {
      record(Kind.SIGNED_OUT, caller.name(), context, session);
    }
    context.redirect("/sign-in", HttpStatus.SEE_OTHER);
  }

  private Route.Handler onPage(Consumer<Context> handler) {
    return (context, caller) -> {
      try {
        handler.accept(context);
      } catch (Refusal refusal) {
        context.status(refusal.status()).html(page(refusal.reason()));
      }
    };
  }

  private String page(String problem) {
    return SignInPage.html(accounts.hasUsers(), provider.isPresent(), problem);
  }

  private OpenIdProvider provider() {
    return provider.orElseThrow(() -> new Refusal(404, "No identity provider is set up."));
  }

  private static void limit(boolean allowed, Context context) {
    if (!allowed) {
      context.header("Retry-After", Long.toString(Attempts.PERIOD.toSeconds()));
      throw new Refusal(429, "Too many failed sign-ins. Try again in five minutes.");
    }
  }

  private void record(Kind kind, String who, Context context, String detail) {
    audit.accept(new AccessEvent(kind, who, address(context), detail));
  }

  private String address(Context context) {
    List<String> forwarded = Collections.list(context.req().getHeaders("X-Forwarded-For"));
    if (!proxied || forwarded.isEmpty()) {
      return context.req().getRemoteAddr();
    }
    // The proxy appends the last entry; the caller can forge the earlier ones.
    String chain = forwarded.get(forwarded.size() - 1);
    return chain.substring(chain.lastIndexOf(',') + 1).strip();
  }
}
