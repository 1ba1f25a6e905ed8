package dev.isoline.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An OpenID Connect provider on loopback that checks the client's secret and its PKCE proof. */
final class MockProvider implements AutoCloseable {
  final Map<String, Object> claims = new HashMap<>();
  final Map<String, Object> userInfo = new HashMap<>(Map.of("sub", "u-17"));
  volatile ECKey signingKey = newKey();
  volatile String accessToken = "opaque";

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private volatile Map<String, List<String>> asked = Map.of();

  MockProvider() throws Exception {
    Map<String, Object> published = new JWKSet(signingKey).toJSONObject();
    server.createContext("/keys", exchange -> reply(exchange, 200, published));
    server.createContext("/.well-known/openid-configuration", this::describe);
    server.createContext("/token", this::issue);
    server.createContext(
        "/userinfo",
        exchange -> {
          String bearer = exchange.getRequestHeaders().getFirst("Authorization");
          reply(exchange, bearer.equals("Bearer " + accessToken) ? 200 : 401, userInfo);
        });
    server.start();
    claims.putAll(Map.of("iss", issuer(), "aud", "isoline", "sub", "u-17"));
    long now = Instant.now().getEpochSecond();
    claims.putAll(Map.of("iat", now, "exp", now + 600, "preferred_username", "nurse"));
    claims.put("roles", List.of("staff", "isoline-viewer", "isoline-clinician"));
  }

  static ECKey newKey() throws Exception {
    return new ECKeyGenerator(Curve.P_256).keyID("key").generate();
  }

  String issuer() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Plays the user at the provider's page, and says where the browser is sent back to. */
  String approve(String address) {
    asked = URLUtils.parseParameters(URI.create(address).getRawQuery());
    return asked.get("redirect_uri").get(0) + "?code=once&state=" + asked.get("state").get(0);
  }

  private void describe(HttpExchange exchange) throws IOException {
    reply(
        exchange,
        200,
        Map.of(
            "issuer",
            issuer(),
            "authorization_endpoint",
            issuer() + "/authorize",
            "token_endpoint",
            issuer() + "/token",
            "userinfo_endpoint",
            issuer() + "/userinfo",
            "jwks_uri",
            issuer() + "/keys",
            "subject_types_supported",
            List.of("public")));
  }

  private void issue(HttpExchange exchange) throws IOException {
    var form =
        URLUtils.parseParameters(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    String basic = "Basic " + Base64.getEncoder().encodeToString("isoline:shh".getBytes(UTF_8));
    try {
      byte[] proof =
          MessageDigest.getInstance("SHA-256")
              .digest(form.get("code_verifier").get(0).getBytes(UTF_8));
      String challenge = Base64.getUrlEncoder().withoutPadding().encodeToString(proof);
      if (basic.equals(exchange.getRequestHeaders().getFirst("Authorization"))
          && asked.get("code_challenge").contains(challenge)) {
        reply(
            exchange,
            200,
            Map.of("access_token", accessToken, "token_type", "Bearer", "id_token", idToken()));
      } else {
        reply(exchange, 400, Map.of("error", "invalid_grant"));
      }
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private String idToken() throws Exception {
    claims.putIfAbsent("nonce", asked.get("nonce").get(0));
    if (signingKey == null) {
      return new PlainJWT(JWTClaimsSet.parse(claims)).serialize();
    }
    return signed(claims, signingKey);
  }

  static String signed(Map<String, Object> claims, ECKey signingKey) throws Exception {
    var header = new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("key").build();
    var token = new SignedJWT(header, JWTClaimsSet.parse(claims));
    token.sign(new ECDSASigner(signingKey));
    return token.serialize();
  }

  private static void reply(HttpExchange exchange, int status, Object body) throws IOException {
    exchange.getResponseHeaders().add("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, 0);
    new ObjectMapper().writeValue(exchange.getResponseBody(), body);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
