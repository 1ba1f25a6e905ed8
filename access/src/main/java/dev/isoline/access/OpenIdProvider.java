package dev.isoline.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sign-in at an OpenID Connect provider: the code flow with PKCE, a state and a nonce. */
final class OpenIdProvider {
  static final Setting ISSUER =
      new Setting("access.oidc.issuer", "", "Issuer URL of an OpenID Connect provider.");
  private static final Setting CLIENT =
      new Setting("access.oidc.client.id", "isoline", "Client id at the provider.");
  private static final Setting SECRET =
      new Setting("access.oidc.client.secret", "", "Client secret; none for a public client.");
  private static final Setting SCOPE =
      new Setting("access.oidc.scope", "openid profile", "Scopes to ask for.");
  static final List<Setting> SETTINGS = List.of(ISSUER, CLIENT, SECRET, SCOPE);

  private static final Logger LOG = LoggerFactory.getLogger(OpenIdProvider.class);
  private static final int TIMEOUT_MILLIS = 10_000;

  /** What the browser must bring back for a sign-in to count. */
  record Challenge(String state, String nonce, String verifier) {
    static Challenge random() {
      return new Challenge(Digests.random(32), Digests.random(32), Digests.random(32));
    }
  }

  private record Discovery(
      OIDCProviderMetadata metadata,
      JWSKeySelector<SecurityContext> keys,
      IDTokenValidator validator) {}

  private final Settings settings;
  private final Issuer issuer;
  private final ClientID client;
  private volatile @Nullable Discovery discovery;

  OpenIdProvider(Settings settings) {
    this.settings = settings;
    issuer = new Issuer(settings.text(ISSUER));
    client = new ClientID(settings.text(CLIENT));
    URI uri = URI.create(issuer.getValue());
    if (uri.getHost() == null
        || !("https".equals(uri.getScheme()) || Binding.isLoopbackName(uri.getHost()))) {
      throw new SettingException(ISSUER.key() + ": " + uri + " is not an https URL");
    }
  }

  URI signInAddress(Challenge challenge, URI callback) {
    Scope scope = Scope.parse(settings.text(SCOPE));
    scope.add("openid");
    return new AuthenticationRequest.Builder(ResponseType.CODE, scope, client, callback)
        .endpointURI(discover().metadata().getAuthorizationEndpointURI())
        .state(new State(challenge.state()))
        .nonce(new Nonce(challenge.nonce()))
        .codeChallenge(new CodeVerifier(challenge.verifier()), CodeChallengeMethod.S256)
        .build()
        .toURI();
  }

  /** What the provider says of the user whom the code stands for. */
  ProviderClaims redeem(String code, Challenge challenge, URI callback) {
    Discovery provider = discover();
    var grant =
        new AuthorizationCodeGrant(
            new AuthorizationCode(code), callback, new CodeVerifier(challenge.verifier()));
    try {
      var response = OIDCTokenResponseParser.parse(tokenRequest(provider, grant).send());
      if (!(response instanceof OIDCTokenResponse tokens)
          || tokens.getOIDCTokens().getIDToken() == null) {
        LOG.warn("The identity provider gave no ID token; check the client id and secret");
        throw new Refusal(401, "The identity provider did not confirm the sign-in.");
      }
      var idToken = tokens.getOIDCTokens().getIDToken();
      AccessToken access = tokens.getOIDCTokens().getAccessToken();
      var claims =
          new ProviderClaims(
              settings,
              provider.validator().validate(idToken, new Nonce(challenge.nonce())).toJSONObject());
      claims.add(accessTokenClaims(provider, access));
      try {
        claims.add(userInfo(provider, access));
      } catch (IOException e) {
        LOG.warn("Cannot read the identity provider's UserInfo: {}", e.getMessage());
      }
      return claims;
    } catch (BadJOSEException e) {
      LOG.warn("Refused an ID token: {}", e.getMessage());
      throw new Refusal(401, "The identity provider's answer is not valid.");
    } catch (IOException | GeneralException | JOSEException e) {
      throw unreachable(e);
    }
  }

  private HTTPRequest tokenRequest(Discovery provider, AuthorizationCodeGrant grant) {
    URI endpoint = provider.metadata().getTokenEndpointURI();
    HTTPRequest request =
        settings
            .optional(SECRET)
            .map(secret -> new ClientSecretBasic(client, new Secret(secret)))
            .map(basic -> new TokenRequest.Builder(endpoint, basic, grant))
            .orElseGet(() -> new TokenRequest.Builder(endpoint, client, grant))
            .build()
            .toHTTPRequest();
    return limited(request);
  }

  /** Keycloak lists roles here by default. The token counts only if the provider signed it. */
  private Map<String, Object> accessTokenClaims(Discovery provider, AccessToken token) {
    var checker = new DefaultJWTProcessor<SecurityContext>();
    checker.setJWSTypeVerifier((type, context) -> {});
    checker.setJWSKeySelector(provider.keys());
    checker.setJWTClaimsSetVerifier(
        new DefaultJWTClaimsVerifier<>(
            new JWTClaimsSet.Builder().issuer(issuer.getValue()).build(), Set.of("exp")));
    try {
      return checker.process(token.getValue(), null).toJSONObject();
    } catch (java.text.ParseException | BadJOSEException | JOSEException opaque) {
      // Many providers give an access token that only they can read.
      return Map.of();
    }
  }

  private Map<String, Object> userInfo(Discovery provider, AccessToken token) throws IOException {
    URI endpoint = provider.metadata().getUserInfoEndpointURI();
    if (endpoint == null) {
      return Map.of();
    }
    HTTPResponse answer = limited(new UserInfoRequest(endpoint, token).toHTTPRequest()).send();
    try {
      answer.ensureStatusCode(HTTPResponse.SC_OK);
      return answer.getBodyAsJSONObject();
    } catch (com.nimbusds.oauth2.sdk.ParseException e) {
      LOG.warn("The identity provider's UserInfo gave no JSON (HTTP {})", answer.getStatusCode());
      return Map.of();
    }
  }

  private static HTTPRequest limited(HTTPRequest request) {
    request.setConnectTimeout(TIMEOUT_MILLIS);
    request.setReadTimeout(TIMEOUT_MILLIS);
    request.setFollowRedirects(false);
    return request;
  }

  /** Asked at the first sign-in, so that the ward starts while the provider is down. */
  private Discovery discover() {
    Discovery known = discovery;
    if (known != null) {
      return known;
    }
    try {
      var metadata = OIDCProviderMetadata.resolve(issuer, TIMEOUT_MILLIS, TIMEOUT_MILLIS);
      var retriever = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, 1 << 20);
      var keys =
          JWKSourceBuilder.<SecurityContext>create(metadata.getJWKSetURI().toURL(), retriever)
              .refreshAheadCache(false)
              .build();
      var selector = new JWSVerificationKeySelector<>(JWSAlgorithm.Family.SIGNATURE, keys);
      known =
          new Discovery(metadata, selector, new IDTokenValidator(issuer, client, selector, null));
      discovery = known;
      return known;
    } catch (IOException | GeneralException e) {
      throw unreachable(e);
    }
  }

  private Refusal unreachable(Exception cause) {
    LOG.warn("Cannot use the identity provider {}: {}", issuer, cause.getMessage());
    return new Refusal(502, "The identity provider cannot be reached.");
  }
}
