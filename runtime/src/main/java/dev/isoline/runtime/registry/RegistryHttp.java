package dev.isoline.runtime.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** Requests to a registry: fail-over between its addresses, credentials and TLS. */
final class RegistryHttp {
  private static final Setting CREDENTIALS_SOURCE =
      new Setting(
          "basic.auth.credentials.source",
          "",
          "`USER_INFO` or `URL`: where the registry's user and password are. Default: whichever"
              + " has them.");
  private static final Setting USER_INFO =
      new Setting("basic.auth.user.info", "", "`user:password` for the registry.");
  private static final Setting TLS =
      new Setting(
          "schema.registry.ssl.*",
          "",
          "Trust and key stores for the registry, named as Kafka's `ssl.*` settings are.");
  static final List<Setting> SETTINGS =
      Stream.concat(Stream.of(CREDENTIALS_SOURCE, USER_INFO, TLS), BearerTokens.SETTINGS.stream())
          .toList();

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int CONNECT_TIMEOUT_MILLIS = 3_000;
  private static final int READ_TIMEOUT_MILLIS = 8_000;
  private static final int RETRIES = 3;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
  private static final int LONGEST_REPLY_BYTES = 16 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  record Reply(int status, JsonNode body) {
    /** The registry's own "not found". A bare 404 may be a proxy's, with the registry down. */
    boolean isAbsent() {
      return status == 404 && body.path("error_code").asInt() / 100 == 404;
    }

    boolean isBusy() {
      return status == 408 || status == 429;
    }

    String message() {
      return body.path("message").asText("HTTP " + status);
    }
  }

  private record Address(String base, @Nullable String authorization) {}

  private final List<Address> addresses;
  private final @Nullable SSLSocketFactory sockets;
  private final BearerTokens tokens;
  private volatile int preferred;

  RegistryHttp(Settings settings, Setting urls) {
    addresses = settings.list(urls).stream().map(url -> address(url, urls, settings)).toList();
    if (addresses.isEmpty()) {
      throw settings.refusal(urls, "a URL");
    }
    sockets = sockets(settings.withPrefix("schema.registry.ssl."));
    tokens = new BearerTokens(settings, this::requestToken);
  }

  /** The first reply that is not a server's error. */
  Reply send(String method, String path, @Nullable Map<String, String> body) {
    RegistryUnavailableException failure = null;
    int first = preferred;
    for (int attempt = 0; attempt < addresses.size(); attempt++) {
      int index = (first + attempt) % addresses.size();
      try {
        Reply reply = exchangeWithRetries(addresses.get(index), method, path, body);
        if (reply.status() < 500 && !reply.isBusy()) {
          preferred = index;
          return reply;
        }
        failure = unavailable("failed: " + reply.message(), null);
      } catch (UnknownHostException e) {
        failure = unavailable("cannot be reached: unknown host", e);
      } catch (IOException e) {
        failure = unavailable("cannot be reached: " + e.getMessage(), e);
      }
    }
    throw Objects.requireNonNull(failure);
  }

  /** The body of a successful reply. */
  JsonNode accepted(Reply reply) {
    return switch (reply.status()) {
      case 200 -> reply.body();
      case 401, 403 -> throw unavailable("refuses our credentials: " + reply.message(), null);
      default -> throw unavailable("answered: " + reply.message(), null);
    };
  }

  RegistryUnavailableException unavailable(String what, @Nullable Throwable cause) {
    String where = addresses.stream().map(Address::base).collect(Collectors.joining(","));
    return new RegistryUnavailableException("the schema registry at " + where + " " + what, cause);
  }

  private Reply exchangeWithRetries(
      Address address, String method, String path, @Nullable Map<String, String> body)
      throws IOException {
    byte[] content = body == null ? null : JSON.writeValueAsBytes(body);
    for (int attempt = 0; ; attempt++) {
      Map<String, String> headers =
          new HashMap<>(
              address.authorization() == null
                  ? tokens.headers()
                  : Map.of("Authorization", address.authorization()));
      headers.put("Content-Type", MEDIA_TYPE);
      Reply reply = exchange(address.base() + path, method, headers, content);
      if (reply.isBusy() && attempt < RETRIES) {
        LockSupport.parkNanos(FIRST_PAUSE.toNanos() << attempt);
      } else if (reply.status() != 401 || attempt > 0 || !tokens.discard()) {
        return reply;
      }
    }
  }

  private JsonNode requestToken(String url, String authorization, String form) throws IOException {
    var headers =
        Map.of("Authorization", authorization, "Content-Type", "application/x-www-form-urlencoded");
    return exchange(url, "POST", headers, form.getBytes(UTF_8)).body();
  }

  private Reply exchange(
      String url, String method, Map<String, String> headers, byte @Nullable [] body)
      throws IOException {
    var connection = (HttpURLConnection) URI.create(url).toURL().openConnection();
    if (sockets != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(sockets);
    }
    connection.setConnectTimeout(CONNECT_TIMEOUT_MILLIS);
    connection.setReadTimeout(READ_TIMEOUT_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestMethod(method);
    connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
    headers.forEach(connection::setRequestProperty);
    if (body != null) {
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body);
      }
    }
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      return new Reply(status, in == null ? MissingNode.getInstance() : json(in));
    }
  }

  private static JsonNode json(InputStream in) throws IOException {
    try {
      return JSON.readTree(in.readNBytes(LONGEST_REPLY_BYTES));
    } catch (JsonProcessingException notJson) {
      return MissingNode.getInstance();
    }
  }

  private static Address address(String url, Setting urls, Settings settings) {
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      throw notUrl(urls);
    }
    String authority = uri.getRawAuthority();
    if (authority == null || !("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))) {
      throw notUrl(urls);
    }
    String base =
        uri.getScheme()
            + "://"
            + authority.substring(authority.lastIndexOf('@') + 1)
            + uri.getRawPath().replaceAll("/+$", "");
    return new Address(base, authorization(uri, settings));
  }

  /** The value is not quoted, since a URL may hold a password. */
  private static SettingException notUrl(Setting urls) {
    return new SettingException(
        "setting " + urls.key() + " must be a URL that starts with http:// or https://");
  }

  private static @Nullable String authorization(URI uri, Settings settings) {
    String given = settings.optional(USER_INFO).orElse(null);
    String userInfo =
        switch (settings.text(CREDENTIALS_SOURCE)) {
          case "" -> given != null ? given : uri.getUserInfo();
          case "USER_INFO" -> given;
          case "URL" -> uri.getUserInfo();
          default -> throw settings.refusal(CREDENTIALS_SOURCE, "USER_INFO or URL");
        };
    return userInfo == null
        ? null
        : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  /** Kafka's own loader reads the stores, so JKS, PKCS12 and PEM work as they do for brokers. */
  private static @Nullable SSLSocketFactory sockets(Map<String, String> tls) {
    if (tls.isEmpty()) {
      return null;
    }
    ConfigDef known = new ConfigDef().withClientSslSupport();
    Map<String, String> named =
        tls.entrySet().stream()
            .collect(Collectors.toMap(entry -> "ssl." + entry.getKey(), Map.Entry::getValue));
    for (String key : named.keySet()) {
      if (!known.names().contains(key)) {
        throw new SettingException("unknown setting schema.registry." + key);
      }
    }
    try (var factory = new DefaultSslEngineFactory()) {
      factory.configure(known.parse(named));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      Throwable reason = e.getCause() instanceof KafkaException inner ? inner : e;
      throw new SettingException("settings " + TLS.key() + ": " + reason.getMessage());
    }
  }
}
