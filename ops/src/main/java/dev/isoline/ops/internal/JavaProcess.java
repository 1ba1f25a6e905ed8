package dev.isoline.ops.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts another JVM on this one's class path. */
public final class JavaProcess {
  private JavaProcess() {}

  /** The process, not yet started. It inherits none of this one's {@code ISOLINE_} variables. */
  public static ProcessBuilder of(List<String> jvmOptions, Class<?> main, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.add(main.getName());
    command.addAll(arguments);
    var process = new ProcessBuilder(command);
    process.environment().keySet().removeIf(name -> name.startsWith("ISOLINE_"));
    process.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return process;
  }
}
