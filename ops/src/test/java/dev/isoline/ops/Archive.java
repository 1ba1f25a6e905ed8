package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The archive that {@code mvn package} builds, unpacked outside the checkout. */
record Archive(Path home) {
  static Archive unpackInto(Path folder) {
    String name = "isoline-" + System.getProperty("isoline.version");
    Path file = Program.CHECKOUT.resolve("ops/target/" + name + ".tar.gz");
    assumeTrue(Files.exists(file), "needs the archive, which mvn package builds");
    assertThat(Program.succeeds("tar", "-xzf", file.toString(), "-C", folder.toString())).isTrue();
    return new Archive(folder.resolve(name));
  }

  /** A command whose environment has only the archive, Java and the system's tools. */
  ProcessBuilder command(Path directory, List<String> words) {
    var builder = new ProcessBuilder("/usr/bin/env").directory(directory.toFile());
    builder.command().addAll(words);
    builder.environment().clear();
    builder.environment().put("PATH", home.resolve("bin") + ":/usr/bin:/bin");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", String.join(" ", Program.LIGHT_JVM));
    return builder;
  }
}
