package dev.isoline.access;

import java.security.GeneralSecurityException;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Salted PBKDF2, written as {@code pbkdf2-sha256:ROUNDS:SALT:HASH}. */
final class PasswordHash {
  static final int ROUNDS = 600_000;
  static final Pattern FORM =
      Pattern.compile("pbkdf2-sha256:[1-9]\\d{0,7}:[0-9a-f]{32}:[0-9a-f]{64}");

  private PasswordHash() {}

  static String of(String password, int rounds) {
    return hash(password, rounds, Digests.random(16));
  }

  static boolean matches(String password, String stored) {
    String[] parts = stored.split(":");
    return Digests.same(stored, hash(password, Integer.parseInt(parts[1]), parts[2]));
  }

  private static String hash(String password, int rounds, String salt) {
    // Keyboards differ in how they compose accented letters.
    char[] letters = Normalizer.normalize(password, Normalizer.Form.NFKC).toCharArray();
    var spec = new PBEKeySpec(letters, HexFormat.of().parseHex(salt), rounds, 256);
    try {
      byte[] hash =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256").generateSecret(spec).getEncoded();
      return "pbkdf2-sha256:" + rounds + ":" + salt + ":" + HexFormat.of().formatHex(hash);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has PBKDF2", e);
    }
  }
}
