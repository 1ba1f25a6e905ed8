package dev.isoline.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.access.AccessEvent.Kind;
import dev.isoline.runtime.settings.Settings;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenIdProviderTest {
  private final Map<String, String> settings = new HashMap<>();
  private MockProvider provider;
  private Site site;
  private Visitor browser;

  @BeforeEach
  void startProvider() throws Exception {
    provider = new MockProvider();
    settings.put("access.oidc.issuer", provider.issuer());
    settings.put("access.oidc.client.secret", "shh");
  }

  @AfterEach
  void stop() {
    if (site != null) {
      site.close();
    }
    provider.close();
  }

  @Test
  void signsInWithTheHighestRoleThatTheProviderLists() throws Exception {
    assertThat(signIn().statusCode()).isEqualTo(303);
    assertThat(browser.get("/whoami").body()).contains("\"nurse\"", "\"clinician\"");
    assertThat(site.audit)
        .containsExactly(new AccessEvent(Kind.SIGNED_IN, "nurse", "127.0.0.1", "oidc"));
  }

  @Test
  void readsRolesFromANestedClaim() throws Exception {
    settings.put("access.oidc.roles.claim", "realm_access.roles");
    settings.put("access.oidc.role.admin", "it, biomed");
    provider.claims.put("realm_access", Map.of("roles", List.of("biomed")));
    signIn();
    assertThat(browser.get("/as/admin").statusCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"true, 303", "false, 403"})
  void readsRolesFromAnAccessTokenThatTheProviderSigned(boolean genuine, int status)
      throws Exception {
    provider.accessToken =
        MockProvider.signed(provider.claims, genuine ? provider.signingKey : MockProvider.newKey());
    provider.claims.remove("roles");

    assertThat(signIn().statusCode()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"u-17, 303", "somebody-else, 403"})
  void readsRolesFromTheUserInfoOfTheSameUser(String subject, int status) throws Exception {
    provider.userInfo.putAll(Map.of("sub", subject, "roles", provider.claims.remove("roles")));

    assertThat(signIn().statusCode()).isEqualTo(status);
  }

  @Test
  void explainsAGroupOverage() throws Exception {
    settings.put("access.oidc.roles.claim", "groups");
    provider.claims.put("_claim_names", Map.of("groups", "src1"));

    HttpResponse<String> answer = signIn();

    assertRefused(answer, 403);
    assertThat(answer.body()).contains("too many groups");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      icu-staff         | "units":["icu"]
      isoline-all-units | "units":[]
      isoline-admin     | "units":[]
      staff             | sign in
      """)
  void givesUnitsByGroupAndTurnsAwaySomebodyWithNone(String group, String shown) throws Exception {
    settings.putAll(
        Map.of("access.oidc.unit.icu", "icu-staff", "access.oidc.unit.ccu", "ccu-staff"));
    provider.claims.put("roles", List.of("isoline-viewer", group));

    signIn();

    assertThat(browser.get("/whoami").body()).contains(shown);
  }

  @Test
  void turnsAwaySomebodyWithNoRole() throws Exception {
    provider.claims.put("roles", List.of("staff"));
    assertRefused(signIn(), 403);
  }

  @ParameterizedTest
  @CsvSource({"iss, https://other.example", "aud, other-client", "nonce, other", "exp, 1000"})
  void refusesAnIdTokenWithAWrongClaim(String claim, String value) throws Exception {
    provider.claims.put(claim, claim.equals("exp") ? (Object) Long.valueOf(value) : value);
    assertRefused(signIn(), 401);
  }

  @Test
  void refusesAnIdTokenSignedByAnotherKey() throws Exception {
    provider.signingKey = MockProvider.newKey();
    assertRefused(signIn(), 401);
  }

  @Test
  void refusesAnUnsignedIdToken() throws Exception {
    provider.signingKey = null;
    assertRefused(signIn(), 401);
  }

  @Test
  void failsWithAWrongClientSecret() throws Exception {
    settings.put("access.oidc.client.secret", "stale");
    assertRefused(signIn(), 401);
  }

  @Test
  void refusesACallbackInABrowserThatBeganAnotherSignIn() throws Exception {
    String callback = visitProvider();
    browser.get("/sign-in/provider");
    assertRefused(browser.get(callback), 401);
  }

  @Test
  void startsWhileTheProviderIsDownAndSaysSo() throws Exception {
    provider.close();
    site = new Site(settings);
    assertThat(site.visitor().get("/sign-in/provider").body()).contains("cannot be reached");
  }

  @Test
  void refusesAnIssuerWithoutTls() {
    var plain = Settings.of(Map.of("access.oidc.issuer", "http://id.example"));
    assertThatThrownBy(() -> new OpenIdProvider(plain)).hasMessageContaining("not an https URL");
  }

  private HttpResponse<String> signIn() throws Exception {
    String callback = visitProvider();
    return browser.get(callback);
  }

  private String visitProvider() throws Exception {
    site = new Site(settings);
    browser = site.visitor();
    return provider.approve(
        browser.get("/sign-in/provider").headers().firstValue("Location").orElseThrow());
  }

  private void assertRefused(HttpResponse<String> answer, int status) throws Exception {
    assertThat(answer.statusCode()).isEqualTo(status);
    assertThat(browser.get("/whoami").statusCode()).isEqualTo(401);
    assertThat(site.audit).extracting(AccessEvent::kind).containsExactly(Kind.SIGN_IN_FAILED);
  }
}
