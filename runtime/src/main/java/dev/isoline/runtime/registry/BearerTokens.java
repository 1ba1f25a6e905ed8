package dev.isoline.runtime.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The registry's bearer token: a fixed one, or one from OAuth's client credentials grant. */
final class BearerTokens {
  private static final Setting SOURCE =
      new Setting(
          "bearer.auth.credentials.source",
          "STATIC_TOKEN",
          "`OAUTHBEARER` fetches and renews the registry's token.");
  private static final Setting TOKEN =
      new Setting("bearer.auth.token", "", "A fixed bearer token for the registry.");
  private static final Setting ENDPOINT =
      new Setting("bearer.auth.issuer.endpoint.url", "", "For `OAUTHBEARER`: the token endpoint.");
  private static final Setting CLIENT =
      new Setting("bearer.auth.client.id", "", "For `OAUTHBEARER`: the client's id.");
  private static final Setting SECRET =
      new Setting("bearer.auth.client.secret", "", "For `OAUTHBEARER`: the client's secret.");
  private static final Setting SCOPE =
      new Setting("bearer.auth.scope", "", "For `OAUTHBEARER`: the scope to ask for.");
  private static final Setting CLUSTER =
      new Setting(
          "bearer.auth.logical.cluster", "", "For Confluent Cloud: the registry's cluster id.");
  private static final Setting POOL =
      new Setting("bearer.auth.identity.pool.id", "", "For Confluent Cloud: the identity pool.");
  static final List<Setting> SETTINGS =
      List.of(SOURCE, TOKEN, ENDPOINT, CLIENT, SECRET, SCOPE, CLUSTER, POOL);

  private static final long DEFAULT_LIFE_SECONDS = 300;

  /** Posts a form and returns the answer's JSON. */
  interface Endpoint {
    JsonNode post(String url, String authorization, String form) throws IOException;
  }

  private final Settings settings;
  private final Endpoint endpoint;
  private final boolean oauth;
  private String token;
  private long renewalNanos;

  BearerTokens(Settings settings, Endpoint endpoint) {
    this.settings = settings;
    this.endpoint = endpoint;
    oauth = settings.text(SOURCE).equals("OAUTHBEARER");
    if (!oauth && !settings.text(SOURCE).equals(SOURCE.defaultValue())) {
      throw settings.refusal(SOURCE, "STATIC_TOKEN or OAUTHBEARER");
    }
    if (oauth
        && (!settings.text(ENDPOINT).matches("https?://[\\w.:/~%?=&\\[\\]-]+")
            || settings.text(CLIENT).isEmpty())) {
      throw new SettingException(
          "OAUTHBEARER needs a URL in " + ENDPOINT.key() + ", and " + CLIENT.key());
    }
    token = oauth ? "" : settings.text(TOKEN);
  }

  /** The headers of a request; none when no token is set up. */
  synchronized Map<String, String> headers() throws IOException {
    if (oauth && (token.isEmpty() || System.nanoTime() - renewalNanos >= 0)) {
      renew();
    }
    Map<String, String> headers = new HashMap<>();
    if (!token.isEmpty()) {
      headers.put("Authorization", "Bearer " + token);
      settings.optional(CLUSTER).ifPresent(id -> headers.put("target-sr-cluster", id));
      settings.optional(POOL).ifPresent(id -> headers.put("Confluent-Identity-Pool-Id", id));
    }
    return headers;
  }

  /** Forgets a token that the registry refused. Returns whether another can be had. */
  synchronized boolean discard() {
    if (oauth) {
      token = "";
    }
    return oauth;
  }

  private void renew() throws IOException {
    String client = encoded(CLIENT) + ":" + encoded(SECRET);
    String scope = settings.text(SCOPE).isEmpty() ? "" : "&scope=" + encoded(SCOPE);
    JsonNode answer =
        endpoint.post(
            settings.text(ENDPOINT),
            "Basic " + Base64.getEncoder().encodeToString(client.getBytes(UTF_8)),
            "grant_type=client_credentials" + scope);
    token = answer.path("access_token").asText("");
    if (token.isEmpty()) {
      throw new IOException(ENDPOINT.key() + " gave no token; check the client's id and secret");
    }
    Duration life = Duration.ofSeconds(answer.path("expires_in").asLong(DEFAULT_LIFE_SECONDS));
    renewalNanos = System.nanoTime() + life.toNanos() / 5 * 4;
  }

  private String encoded(Setting setting) {
    return URLEncoder.encode(settings.text(setting), UTF_8);
  }
}
