package dev.isoline.access;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The TLS settings under one prefix: our own key, and whose certificates to trust. */
public record Tls(String prefix) {

  public Setting keyStore() {
    return new Setting(prefix + ".tls.keystore", "", "PKCS #12 file with the key and certificate.");
  }

  public Setting trustStore() {
    return new Setting(prefix + ".tls.truststore", "", "PKCS #12 file of certificates to trust.");
  }

  public Setting password() {
    return new Setting(prefix + ".tls.password", "", "Password of the PKCS #12 files.");
  }

  public List<Setting> settings() {
    return List.of(keyStore(), trustStore(), password());
  }

  /** For a server, which speaks TLS when it has a key. */
  public Optional<SSLContext> server(Settings settings) {
    if (hasTrustStore(settings) && settings.optional(keyStore()).isEmpty()) {
      throw new SettingException(trustStore().key() + " needs " + keyStore().key());
    }
    return settings.optional(keyStore()).map(file -> context(settings));
  }

  /** A server with a trust store asks each client for a certificate. */
  public boolean hasTrustStore(Settings settings) {
    return settings.optional(trustStore()).isPresent();
  }

  /** With no trust store set, the Java runtime's is used. */
  public SSLContext context(Settings settings) {
    char[] password = settings.optional(password()).orElse("").toCharArray();
    KeyStore own = load(keyStore(), settings, password).orElse(null);
    try {
      if (own != null && !holdsKey(own)) {
        throw new SettingException(keyStore().key() + ": the file holds no private key");
      }
      var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(own, password);
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(load(trustStore(), settings, password).orElse(null));
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new SettingException(prefix + ".tls: " + e.getMessage());
    }
  }

  private static boolean holdsKey(KeyStore store) throws GeneralSecurityException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.isKeyEntry(alias)) {
        return true;
      }
    }
    return false;
  }

  private static Optional<KeyStore> load(Setting setting, Settings settings, char[] password) {
    Optional<String> file = settings.optional(setting);
    try {
      return file.isEmpty()
          ? Optional.empty()
          : Optional.of(KeyStore.getInstance(new File(file.get()), password));
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new SettingException(
          setting.key() + ": cannot open " + file.orElse("") + " (" + e.getMessage() + ")");
    }
  }
}
