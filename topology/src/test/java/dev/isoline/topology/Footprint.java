package dev.isoline.topology;

import dev.isoline.ecg.stage.Stage;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Estimates heap by walking objects, which unlike asking the JVM gives the same answer each time.
 */
final class Footprint {

  private static final int HEADER_BYTES = 16;
  private static final Map<Class<?>, Integer> WIDTHS =
      Map.of(byte.class, 1, boolean.class, 1, short.class, 2, long.class, 8, double.class, 8);

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Object> setAside = new ArrayList<>();

  private Footprint() {}

  /** The bytes held by every bed and stage that the root leads to, less what they all share. */
  static long ofBedsIn(Object root, Object shared) {
    var footprint = new Footprint();
    footprint.walk(List.of(shared), object -> false);
    footprint.walk(
        List.of(root),
        object -> object instanceof Stage || object.getClass().getSimpleName().equals("Bed"));
    return footprint.walk(footprint.setAside, object -> false);
  }

  private long walk(List<Object> roots, Predicate<Object> stopAt) {
    long bytes = 0;
    Deque<Object> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      Object object = open.pop();
      if (stopAt.test(object)) {
        setAside.add(object);
      } else if (seen.add(object)) {
        List<Object> parts = partsOf(object);
        parts.stream().filter(part -> part != null).forEach(open::push);
        Class<?> element = object.getClass().getComponentType();
        bytes +=
            HEADER_BYTES
                + (element == null
                    ? 4L * parts.size()
                    : (long) Array.getLength(object) * WIDTHS.getOrDefault(element, 4));
      }
    }
    return bytes;
  }

  private static List<Object> partsOf(Object object) {
    List<Object> parts = new ArrayList<>();
    if (object instanceof Object[] array) {
      Collections.addAll(parts, array);
    } else if (!object.getClass().getModule().isNamed()) {
      addFields(object, parts);
    } else if (object instanceof Collection<?> collection) {
      parts.addAll(collection);
    } else if (object instanceof Map<?, ?> map) {
      parts.addAll(map.keySet());
      parts.addAll(map.values());
    }
    return parts;
  }

  private static void addFields(Object object, List<Object> parts) {
    for (Class<?> type = object.getClass();
        !type.getModule().isNamed();
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          try {
            parts.add(field.getType().isPrimitive() ? null : field.get(object));
          } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
          }
        }
      }
    }
  }
}
