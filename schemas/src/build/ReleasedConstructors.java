import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Avro generates one constructor, with every field, so a new field would break the programs that
 * call the released one. This build step adds the released constructors back. They give the newer
 * fields their defaults.
 *
 * <p>Arguments: the list of released constructors, and the folder of the generated classes.
 */
final class ReleasedConstructors {
  private static final String CONSTRUCTOR =
      """
      /** The constructor of an earlier release. Newer fields get their defaults. */
        public %s(%s) {
          %s
          for (var newer : SCHEMA$.getFields().subList(%d, SCHEMA$.getFields().size())) {
            put(newer.pos(), MODEL$.deepCopy(newer.schema(), MODEL$.getDefaultValue(newer)));
          }
        }

       \s""";

  public static void main(String[] args) throws IOException {
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      if (!line.startsWith("#")) {
        String[] words = line.split(" ");
        add(Path.of(args[1], words[0] + ".java"), words[0], Integer.parseInt(words[1]));
      }
    }
  }

  private static void add(Path file, String name, int fields) throws IOException {
    String source = Files.readString(file);
    Matcher all = Pattern.compile("public " + name + "\\((.+)\\) \\{").matcher(source);
    all.find();
    List<String> parameters = List.of(all.group(1).split(", ")).subList(0, fields);
    String signature = String.join(", ", parameters);
    if (source.contains("public " + name + "(" + signature + ")")) {
      return;
    }
    List<String> assignments = new ArrayList<>();
    for (String parameter : parameters) {
      String field = parameter.substring(parameter.lastIndexOf(' ') + 1);
      assignments.add("this." + field + " = " + field + ";");
    }
    String added = CONSTRUCTOR.formatted(name, signature, String.join(" ", assignments), fields);
    int at = source.indexOf("@Override", all.end());
    Files.writeString(file, source.substring(0, at) + added + source.substring(at));
  }
}
