package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.access.Refusal;
import io.javalin.http.Context;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A part of a list. The cursor is the last item's sort key, not a position, so items that come or
 * go between two requests make none appear twice or not at all.
 *
 * @param next the value of {@code after} for the next part; null for the last
 */
record Page<T>(List<T> items, @Nullable String next) {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

  /** The part that the request asks for, in ascending order of a unique key. */
  static <T> Page<T> of(Context context, Stream<T> all, Function<T, String> key) {
    int limit = Inputs.queryNumber(context, "limit", DEFAULT_LIMIT, 1, MAX_LIMIT);
    String after = decode(Objects.requireNonNullElse(context.queryParam("after"), ""));
    List<T> rest =
        all.filter(item -> key.apply(item).compareTo(after) > 0)
            .sorted(Comparator.comparing(key))
            .toList();
    if (rest.size() <= limit) {
      return new Page<>(rest, null);
    }
    byte[] last = key.apply(rest.get(limit - 1)).getBytes(UTF_8);
    return new Page<>(
        rest.subList(0, limit), Base64.getUrlEncoder().withoutPadding().encodeToString(last));
  }

  /** A key that puts the highest number first. */
  static String descending(long number) {
    String digits = Long.toUnsignedString(Long.MAX_VALUE - number, 16);
    return "0".repeat(16 - digits.length()) + digits;
  }

  <R> Page<R> map(Function<T, R> view) {
    return new Page<>(items.stream().map(view).toList(), next);
  }

  private static String decode(String cursor) {
    try {
      return new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, "after is not the 'next' of an earlier page");
    }
  }
}
