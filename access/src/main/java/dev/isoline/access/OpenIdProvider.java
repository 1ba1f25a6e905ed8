package dev.isoline.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
  private static final Setting NAME_CLAIM =
      new Setting("access.oidc.name.claim", "preferred_username", "Claim that names the user.");
  private static final Setting ROLES_CLAIM =
      new Setting("access.oidc.roles.claim", "roles", "Claim that lists roles or groups.");
  private static final List<Role> HIGHEST_FIRST = List.of(Role.ADMIN, Role.CLINICIAN, Role.VIEWER);
  static final List<Setting> SETTINGS =
      List.of(
          ISSUER,
          CLIENT,
          SECRET,
          SCOPE,
          NAME_CLAIM,
          ROLES_CLAIM,
          groups(Role.VIEWER),
          groups(Role.CLINICIAN),
          groups(Role.ADMIN));

  private static final Logger LOG = LoggerFactory.getLogger(OpenIdProvider.class);
  private static final int TIMEOUT_MILLIS = 10_000;

  /** What the browser must bring back for a sign-in to count. */
  record Challenge(String state, String nonce, String verifier) {
    static Challenge random() {
      return new Challenge(Digests.random(32), Digests.random(32), Digests.random(32));
    }
  }

  private record Discovery(OIDCProviderMetadata metadata, IDTokenValidator validator) {}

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

  /** Who the code stands for. Somebody in none of the groups has the role {@code ANYONE}. */
  Caller redeem(String code, Challenge challenge, URI callback) {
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
      return caller(
          provider.validator().validate(idToken, new Nonce(challenge.nonce())).toJSONObject());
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
    request.setConnectTimeout(TIMEOUT_MILLIS);
    request.setReadTimeout(TIMEOUT_MILLIS);
    request.setFollowRedirects(false);
    return request;
  }

  private Caller caller(Map<String, Object> claims) {
    Object name = claim(claims, settings.text(NAME_CLAIM)).orElse(claims.get("sub"));
    Object listed = claim(claims, settings.text(ROLES_CLAIM)).orElse(List.of());
    Collection<?> held = listed instanceof Collection<?> many ? many : List.of(listed);
    Role role = HIGHEST_FIRST.stream().filter(r -> grants(r, held)).findFirst().orElse(Role.ANYONE);
    return new Caller(Objects.toString(name), role);
  }

  private boolean grants(Role role, Collection<?> held) {
    return settings.list(groups(role)).stream().anyMatch(held::contains);
  }

  /** A dot reaches into a nested claim, as in {@code realm_access.roles}. */
  private static Optional<Object> claim(Map<?, ?> claims, String path) {
    String[] steps = path.split("\\.", 2);
    if (!claims.containsKey(path) && claims.get(steps[0]) instanceof Map<?, ?> inner) {
      return claim(inner, steps[1]);
    }
    return Optional.ofNullable(claims.get(path));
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
      known = new Discovery(metadata, new IDTokenValidator(issuer, client, selector, null));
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

  private static Setting groups(Role role) {
    return new Setting(
        "access.oidc.role." + role.label(),
        "isoline-" + role.label(),
        "Values of the roles claim that give the role " + role.label() + ", with commas.");
  }
}
