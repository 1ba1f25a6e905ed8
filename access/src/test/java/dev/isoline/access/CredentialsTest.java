package dev.isoline.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialsTest {
  @TempDir Path folder;

  @Test
  void storesNeitherPasswordNorTokenAndIsForItsOwnerAlone() throws Exception {
    Path file = folder.resolve("new/access");
    Credentials.addUser(file, "nurse", Role.VIEWER, "a long enough password");
    String token = Credentials.addToken(file, "monitor", Role.DEVICE);
    assertThat(Files.readString(file))
        .contains("pbkdf2-sha256:600000:")
        .doesNotContain("enough", token.substring(8));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void readsAFileThatAWindowsEditorSaved() throws Exception {
    Path file = folder.resolve("access");
    Credentials.addToken(file, "monitor", Role.DEVICE);
    var before = Credentials.read(file);
    Files.writeString(file, "\uFEFF# ICU\r\n" + Files.readString(file).replace("\n", " \r\n\r\n"));
    assertThat(Credentials.read(file)).isEqualTo(before).hasSize(1);
  }

  @Test
  void matchesAnAccentHoweverItWasTyped() {
    assertThat(PasswordHash.matches("cafe\u0301", PasswordHash.of("caf\u00e9", 10))).isTrue();
    assertThat(PasswordHash.matches("cafe", PasswordHash.of("caf\u00e9", 10))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "format 3, line 1: expected 'format 1'",
    "format 1;user nurse viewer, line 2: expected",
    "format 1;user nurse chief x, line 2: the role must be",
    "format 1;user nurse viewer plain-password, line 2: the hash of nurse is damaged"
  })
  void namesTheLineThatIsWrong(String lines, String message) throws Exception {
    Path file = Files.writeString(folder.resolve("access"), lines.replace(';', '\n'));
    assertThatThrownBy(() -> Credentials.read(file)).hasMessageContainingAll("" + file, message);
  }

  @ParameterizedTest
  @CsvSource({
    "nurse, VIEWER, short, at least 12",
    "two words, VIEWER, a long enough password, a name is",
    "local, ADMIN, a long enough password, reserved",
    "nurse, DEVICE, a long enough password, tokens only"
  })
  void refusesAUserThatCannotWork(String name, Role role, String password, String message) {
    assertThatThrownBy(
            () ->
                Credentials.addUser(folder.resolve("access"), new Caller(name, role), password, 1))
        .hasMessageContaining(message);
  }
}
