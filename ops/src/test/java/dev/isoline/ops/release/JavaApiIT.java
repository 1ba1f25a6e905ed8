package dev.isoline.ops.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ops.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every released package that is not named {@code internal}, with japicmp. */
class JavaApiIT {
  private static final Pattern OWN_DEPENDENCY =
      Pattern.compile("<artifactId>isoline-(\\w+)</artifactId>\\s*</dependency>");

  @TempDir Path scratch;

  /** A class may have moved to another module, if its old one still brings that. */
  @ParameterizedTest
  @ValueSource(strings = {"ecg", "records", "schemas", "topology", "optimizer", "ops"})
  void whatWasPublicIsStillBroughtByItsArtifact(String module) throws IOException {
    var released = new JavaApi(List.of(classes(Release.checkout(), module)), Release.classPath());
    List<Path> brought =
        brought(module).stream().map(name -> classes(Program.CHECKOUT, name)).toList();
    var today = new JavaApi(brought, System.getProperty("java.class.path"));

    assertThat(today.breaksSince(released, scratch)).isEmpty();
  }

  @Test
  void aChangedSignatureIsABreakExceptInAnInternalPackage() throws IOException {
    assertThat(api("open", "long").breaksSince(api("open", "int"), scratch))
        .singleElement()
        .asString()
        .contains("REMOVED METHOD", "limit(int)");
    assertThat(api("internal.a", "long").breaksSince(api("internal.a", "int"), scratch)).isEmpty();
  }

  private JavaApi api(String subpackage, String type) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "classes");
    String source = "package x.%s; public class A { public void limit(%s ms) {} }";
    Path file = Files.writeString(folder.resolve("A.java"), source.formatted(subpackage, type));
    ToolProvider.getSystemJavaCompiler().run(null, null, null, "-d", "" + folder, "" + file);
    return new JavaApi(List.of(folder), folder.toString());
  }

  private static Set<String> brought(String module) throws IOException {
    Set<String> modules = new LinkedHashSet<>(List.of(module));
    Matcher dependency =
        OWN_DEPENDENCY.matcher(Files.readString(Program.CHECKOUT.resolve(module + "/pom.xml")));
    while (dependency.find()) {
      modules.addAll(brought(dependency.group(1)));
    }
    return modules;
  }

  private static Path classes(Path checkout, String module) {
    return checkout.resolve(module + "/target/classes");
  }
}
