package dev.isoline.ward.internal.state;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.isoline.ecg.Alert;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One alert from its raising until now. Times are when the ward was told, by the wall clock.
 *
 * @param kindName the name to show, which a kind of a later release has too
 * @param text what was found, at its worst
 * @param closedBy what ended it, when its condition may not have: a discharge, say
 * @param valueMillis the latest value
 * @param worstMillis the highest value so far
 * @param wideQrs whether that value is corrected for a wide QRS
 * @param response the answer in force
 * @param responses every answer to its episode, oldest first
 * @param askedAgainAt when an earlier answer stopped covering it
 * @param episode the same for a stay's QT alerts that overlap in time: the id of the first
 * @param leading whether it is the gravest of its episode that is open
 */
public record AlertCase(
    String id,
    String bed,
    String label,
    String stay,
    @Nullable Patient patient,
    @JsonProperty(value = "knownKind", access = JsonProperty.Access.WRITE_ONLY) Alert.Kind kind,
    @JsonProperty("kind") String kindName,
    String title,
    String text,
    String advice,
    long raisedAt,
    @Nullable Long clearedAt,
    @Nullable String closedBy,
    float valueMillis,
    float worstMillis,
    float limitMillis,
    boolean wideQrs,
    @Nullable Response response,
    List<Response> responses,
    @Nullable Long askedAgainAt,
    String episode,
    boolean leading,
    String unit) {

  @JsonProperty
  public Alert.Priority priority() {
    return kind.priority();
  }

  @JsonProperty
  public int rank() {
    return kind.rank();
  }

  @JsonProperty
  public boolean technical() {
    return kind.technical();
  }
}
