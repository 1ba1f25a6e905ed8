package dev.isoline.ops.release;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;

/** Folders of compiled classes, with the class path that they need, for japicmp to compare. */
record JavaApi(List<Path> folders, String classPath) {

  /** What a program compiled against {@code older}, or its source, would miss here. */
  List<String> breaksSince(JavaApi older, Path scratch) throws IOException {
    Options options = Options.newDefault();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setOutputOnlyModifications(true);
    options.addExcludeFromArgument(Optional.of("*.internal"), false);
    var comparison = JarArchiveComparatorOptions.of(options);
    comparison.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    comparison.setOldClassPath(List.of(older.classPath.split(File.pathSeparator)));
    comparison.setNewClassPath(List.of(classPath.split(File.pathSeparator)));

    List<String> breaks = new ArrayList<>();
    for (JApiClass type :
        new JarArchiveComparator(comparison).compare(older.jars(scratch), jars(scratch))) {
      if (type.getOldClass().isPresent()
          && Modifier.isPublic(type.getOldClass().get().getModifiers())
          && !(type.isBinaryCompatible() && type.isSourceCompatible())) {
        breaks.add(new StdoutOutputGenerator(options, new ArrayList<>(List.of(type))).generate());
      }
    }
    return breaks;
  }

  private List<JApiCmpArchive> jars(Path scratch) throws IOException {
    List<JApiCmpArchive> jars = new ArrayList<>();
    for (Path folder : folders) {
      Path jar = Files.createTempFile(scratch, "api", ".jar");
      ToolProvider.findFirst("jar")
          .orElseThrow()
          .run(System.out, System.err, "-c0f", jar.toString(), "-C", folder.toString(), ".");
      jars.add(new JApiCmpArchive(jar.toFile(), "any"));
    }
    return jars;
  }
}
