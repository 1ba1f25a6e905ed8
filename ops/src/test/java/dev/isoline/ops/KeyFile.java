package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A self-signed key for 127.0.0.1, which serves as its own trust store. */
final class KeyFile {
  private static final String PASSWORD = "for-tests";

  private KeyFile() {}

  static String make(Path folder) {
    String file = folder.resolve("keys.p12").toString();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
    command.addAll(List.of("-keystore", file, "-storepass", PASSWORD));
    assertThat(Program.run(new ProcessBuilder(command)).exitCode()).isZero();
    return file;
  }

  /** Gives the file to each of these settings, and the password to go with it. */
  static Map<String, String> settings(String file, String... keys) {
    Map<String, String> settings = new HashMap<>();
    for (String key : keys) {
      settings.put(key, file);
      settings.put(key.replaceFirst("\\w+$", "password"), PASSWORD);
    }
    return settings;
  }
}
