package dev.isoline.access;

import dev.isoline.access.Sessions.Identity;
import dev.isoline.runtime.http.WebServer;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.http.sse.SseClient;
import io.javalin.http.sse.SseHandler;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Clock;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A web server whose every route names the role that it needs. The Javalin instance stays inside,
 * so there is no other way to add a route. Logs and metrics name a route by its pattern, never by
 * the path asked for, which may hold a patient's identifier.
 */
public final class GuardedServer implements AutoCloseable {
  public static final int MAX_REQUEST_BYTES = 4 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(GuardedServer.class);
  private static final String ROUTE = Route.class.getName();
  private static final String IDENTITY = Identity.class.getName();

  private final String name;
  private final MeterRegistry meters;
  private final Binding binding;
  private final Optional<SSLContext> tls;
  private final boolean clientCertificates;
  private final BrowserGuard guard;
  private final SignIn signIn;
  private final Map<Route, Route.Handler> handlers = new LinkedHashMap<>();
  private volatile @Nullable WebServer running;

  /** Refuses, with a {@code SettingException}, settings that are wrong or unsafe. */
  public GuardedServer(
      String name,
      int defaultPort,
      Settings settings,
      MeterRegistry meters,
      Consumer<AccessEvent> audit) {
    this(name, defaultPort, settings, meters, audit, Clock.systemUTC());
  }

  GuardedServer(
      String name,
      int defaultPort,
      Settings settings,
      MeterRegistry meters,
      Consumer<AccessEvent> audit,
      Clock clock) {
    this.name = name;
    this.meters = meters;
    binding = new Binding(new Binding.Keys(name, defaultPort), settings, SignIn.isSetUp(settings));
    tls = new Tls(name).server(settings);
    clientCertificates = new Tls(name).hasTrustStore(settings);
    boolean secure =
        tls.isPresent() || binding.url().filter(u -> u.getScheme().equals("https")).isPresent();
    if (!secure && !binding.address().isLoopbackAddress()) {
      LOG.warn("The {} is open to the network without TLS; set {}.tls.keystore", name, name);
    }
    guard = new BrowserGuard(binding, secure);
    signIn = new SignIn(name, settings, binding, secure, audit, clock);
    signIn.addRoutes(this::add, this::addressFor);
  }

  /** The settings of the server with this name, and those that all servers share. */
  public static List<Setting> settings(String name, int defaultPort) {
    return Stream.of(
            new Binding.Keys(name, defaultPort).all(),
            new Tls(name).settings(),
            SignIn.SETTINGS,
            OpenIdProvider.SETTINGS,
            ProviderClaims.SETTINGS)
        .flatMap(List::stream)
        .toList();
  }

  public void get(String path, Role role, Route.Handler handler) {
    add(new Route("GET", path, role), handler);
  }

  public void post(String path, Role role, Route.Handler handler) {
    add(new Route("POST", path, role), handler);
  }

  public void put(String path, Role role, Route.Handler handler) {
    add(new Route("PUT", path, role), handler);
  }

  public void delete(String path, Role role, Route.Handler handler) {
    add(new Route("DELETE", path, role), handler);
  }

  /** Server-sent events. */
  public void sse(String path, Role role, BiConsumer<SseClient, Caller> handler) {
    get(
        path,
        role,
        (context, caller) ->
            new SseHandler(client -> handler.accept(client, caller)).handle(context));
  }

  /** Serves a folder of the class path under a prefix, with its index.html at the prefix itself. */
  public void files(String prefix, String folder, Role role) {
    String base = prefix.replaceFirst("/?$", "/");
    var files = new ClasspathFiles(base, folder.replaceFirst("^/", "").replaceFirst("/?$", "/"));
    get(base + "*", role, files);
  }

  public List<Route> routes() {
    return List.copyOf(handlers.keySet());
  }

  /**
   * Tells, on any thread and at any later time, whether the caller of this request is still signed
   * in. It turns false once they have signed out, expired or been removed.
   */
  public BooleanSupplier signInOf(Context context) {
    Identity identity = context.attribute(IDENTITY);
    return identity == null ? () -> false : identity.valid();
  }

  public void start() {
    String host = binding.address().getHostAddress();
    running =
        new WebServer(
            name + ".port", host, binding.port(), tls.map(this::jettyTls), this::configure);
  }

  /** Starts a server that also refuses the sessions signed out elsewhere or before a restart. */
  public void start(Cluster cluster) {
    signIn.followSignOuts(cluster);
    start();
  }

  public int port() {
    return Objects.requireNonNull(running, "the server has not started").port();
  }

  /** The address for a user to open; it ends in a slash. */
  public URI address() {
    String scheme = tls.isPresent() ? "https" : "http";
    return binding
        .url()
        .orElseGet(() -> URI.create(scheme + "://" + binding.linkHost() + ":" + port() + "/"));
  }

  /** The same for a link in an answer: with no URL set, by the host name that the caller used. */
  public URI addressFor(Context context) {
    return binding
        .url()
        .orElseGet(() -> URI.create(context.scheme() + "://" + context.host() + "/"));
  }

  @Override
  public void close() {
    WebServer app = running;
    running = null;
    if (app != null) {
      app.close();
    }
    signIn.close();
  }

  private void add(Route route, Route.Handler handler) {
    Objects.requireNonNull(route.role(), "a route needs a role");
    if (running != null || handlers.putIfAbsent(route, handler) != null) {
      throw new IllegalStateException(route + " is added twice or after the start");
    }
  }

  private void configure(JavalinConfig config) {
    config.http.maxRequestSize = MAX_REQUEST_BYTES;
    config.requestLogger.http(this::measure);
    config.routes.before(guard::check);
    config.routes.exception(Refusal.class, (e, context) -> refuse(context, e.status(), e.reason()));
    config.routes.exception(HttpResponseException.class, GuardedServer::refuseAsJavalinDid);
    config.routes.exception(Exception.class, this::fail);
    // The first route that matches wins, so folders of files go last.
    Stream.concat(
            handlers.entrySet().stream().filter(e -> !e.getKey().path().endsWith("*")),
            handlers.entrySet().stream()
                .filter(e -> e.getKey().path().endsWith("*"))
                .sorted(Comparator.comparingInt(e -> -e.getKey().path().length())))
        .forEach(
            entry ->
                config.routes.addHttpHandler(
                    HandlerType.findOrCreate(entry.getKey().method()),
                    entry.getKey().path(),
                    context -> serve(context, entry.getKey(), entry.getValue())));
  }

  private void serve(Context context, Route route, Route.Handler handler) throws Exception {
    context.attribute(ROUTE, route.path());
    Identity identity = signIn.admit(context, route);
    context.attribute(IDENTITY, identity);
    handler.handle(context, identity.caller());
  }

  private SslContextFactory.Server jettyTls(SSLContext context) {
    var factory = new SslContextFactory.Server();
    factory.setSslContext(context);
    factory.setIncludeProtocols("TLSv1.3", "TLSv1.2");
    factory.setNeedClientAuth(clientCertificates);
    return factory;
  }

  private void measure(Context context, Float millis) {
    String status = Integer.toString(context.statusCode());
    meters
        .timer("isoline.http.requests", "server", name, "route", route(context), "status", status)
        .record((long) (millis * 1000), TimeUnit.MICROSECONDS);
  }

  private void fail(Exception failure, Context context) {
    LOG.error("The {} failed on {}", name, route(context), Failures.withoutMessages(failure));
    refuse(context, 500, "the server failed; its log has the cause");
  }

  private static String route(Context context) {
    return Objects.requireNonNullElse(context.<String>attribute(ROUTE), "none");
  }

  private static void refuseAsJavalinDid(HttpResponseException refusal, Context context) {
    String reason =
        switch (refusal.getStatus()) {
          case 404 -> "there is no such route or file";
          case 413 -> "the request is over " + MAX_REQUEST_BYTES + " bytes";
          default -> Objects.toString(refusal.getMessage());
        };
    refuse(context, refusal.getStatus(), reason);
  }

  private static void refuse(Context context, int status, String reason) {
    context.status(status).json(Map.of("error", reason));
  }
}
