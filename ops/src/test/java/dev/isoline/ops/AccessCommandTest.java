package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ops.internal.JavaProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessCommandTest {
  @TempDir Path folder;

  @Test
  void addsAUserWhosePasswordComesOnStandardInput() throws Exception {
    Path password = Files.writeString(folder.resolve("typed"), "a long enough password\n");
    var arguments = List.of("access", "add-user", "nurse", "--role", "Clinician", file());
    var command = JavaProcess.of(List.of("-XX:+UseSerialGC"), Isoline.class, arguments);

    assertThat(Program.run(command.redirectInput(password.toFile())).exitCode()).isZero();
    assertThat(Outcome.of("access", "list", file()).out()).isEqualTo("user   clinician  nurse\n");
  }

  @Test
  void refusesAnUnknownRoleAndAMissingFileWithOneLine() {
    Outcome role = Outcome.of("access", "add-token", "pager", "--role", "chief", file());
    assertThat(role.exitCode()).isEqualTo(2);
    assertThat(role.err()).hasLineCount(1).contains("chief", "viewer, clinician, admin or device");
    Outcome missing = Outcome.of("access", "list", file());
    assertThat(missing.exitCode()).isEqualTo(2);
    assertThat(missing.err()).hasLineCount(1).contains("no such file");
  }

  private String file() {
    return "--file=" + folder.resolve("access");
  }
}
