package dev.isoline.ops.internal.command;

import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The files that a command's paths stand for. None is opened here.
 *
 * @param names a name for each record's results, in the order of the paths
 * @param passedOver why each other file of a folder is no record
 * @param refused why a path stands for no record at all
 */
record FoundFiles(
    Map<Path, String> names, Map<Path, String> passedOver, Map<Path, BadInputException> refused) {

  /** Two records with one name would overwrite each other's results, so the later is renamed. */
  static FoundFiles of(List<Path> paths, boolean recursive, Set<String> reservedNames) {
    var found = new FoundFiles(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    Map<Path, Path> files = new LinkedHashMap<>();
    for (Path path : paths) {
      try {
        Recording.expand(path, recursive, found.passedOver::put)
            .forEach(file -> files.putIfAbsent(absolute(file), file));
      } catch (BadInputException e) {
        found.refused.put(path, e);
      }
    }
    found.passedOver.keySet().removeIf(file -> files.containsKey(absolute(file)));
    Set<String> taken = new HashSet<>(reservedNames);
    files.values().forEach(file -> taken.add(folded(Recording.nameOf(file))));
    Map<String, Integer> uses = new HashMap<>();
    reservedNames.forEach(name -> uses.put(name, 1));
    for (Path file : files.values()) {
      String own = Recording.nameOf(file);
      String name;
      do {
        int use = uses.merge(folded(own), 1, Integer::sum);
        name = use == 1 ? own : own + "-" + use;
      } while (!name.equals(own) && !taken.add(folded(name)));
      found.names.put(file, name);
    }
    return found;
  }

  static Path absolute(Path file) {
    return file.toAbsolutePath().normalize();
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
