package dev.isoline.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.javalin.http.Context;
import io.javalin.http.Cookie;
import io.javalin.http.SameSite;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Named values that the browser keeps for a time and cannot alter. */
final class SignedCookie {
  static final String ID = "jti";
  private static final String EXPIRY = "until";

  private final String name;
  private final byte[] key;
  private final Duration life;
  private final boolean secure;
  private final Clock clock;

  SignedCookie(String name, String secret, Duration life, boolean secure, Clock clock) {
    // With this prefix a browser lets no other host of the domain set the cookie.
    this.name = secure ? "__Host-" + name : name;
    // A key for each name and format, so that no cookie passes for another.
    this.key = Digests.hmacSha256(secret, name + " format 1").getBytes(UTF_8);
    this.life = life;
    this.secure = secure;
    this.clock = clock;
  }

  void set(Context context, Map<String, String> values) {
    var claims = new JWTClaimsSet.Builder();
    values.forEach(claims::claim);
    claims.claim(ID, Digests.random(16)).claim(EXPIRY, clock.instant().plus(life).toString());
    var signed = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims.build());
    try {
      signed.sign(new MACSigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException("cannot sign a cookie", e);
    }
    send(context, signed.serialize(), life);
  }

  /** The values, or none when the cookie is missing, altered or expired. */
  Map<String, String> read(Context context) {
    return read(context.cookie(name) == null ? "" : context.cookie(name));
  }

  private Map<String, String> read(String cookie) {
    try {
      SignedJWT signed = SignedJWT.parse(cookie);
      if (!signed.verify(new MACVerifier(key))) {
        return Map.of();
      }
      Map<String, String> values = new HashMap<>();
      signed.getJWTClaimsSet().getClaims().forEach((k, v) -> values.put(k, v.toString()));
      return current(values) ? values : Map.of();
    } catch (ParseException | JOSEException | RuntimeException e) {
      return Map.of();
    }
  }

  /** Whether values that were read earlier still hold. */
  boolean current(Map<String, String> values) {
    return !values.isEmpty() && clock.instant().isBefore(Instant.parse(values.get(EXPIRY)));
  }

  void clear(Context context) {
    send(context, "", Duration.ZERO);
  }

  private void send(Context context, String value, Duration maxAge) {
    int seconds = (int) Math.min(Integer.MAX_VALUE, maxAge.toSeconds());
    context.cookie(new Cookie(name, value, "/", seconds, secure, true, null, SameSite.LAX));
  }
}
