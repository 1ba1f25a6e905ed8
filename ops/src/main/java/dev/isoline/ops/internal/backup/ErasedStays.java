package dev.isoline.ops.internal.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.runtime.stays.StayCommands;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.avro.PatientMovement;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.avro.StayChange;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of each record when some stays are erased. A record of those stays is
 * dropped. An audit event stays, without its details, since it says what the staff did. In any
 * other record, free text loses the patient's identifier and name.
 */
final class ErasedStays {
  private static final String ERASED = "erased";

  /** A shorter identifier or name may stand in somebody else's note by chance. */
  private static final int SHORTEST_TERM = 5;

  private static final Set<String> FREE_TEXT = Set.of("text", "label", "reason", "detail");

  private final StayBook book = new StayBook();
  private final Set<String> stayIds = new HashSet<>();
  private final Set<String> stayKeys = new HashSet<>();
  private final Set<String> alertIds = new HashSet<>();

  /** Those that no other stay has, in this authority or another. */
  private final Set<String> patientIds = new HashSet<>();

  /** Of the same identifiers, as {@code ecg.movements} has them. */
  private final Set<String> digests = new HashSet<>();

  private final Pattern terms;

  ErasedStays(Collection<StayState> all, Collection<StayState> erased) {
    all.forEach(book::acceptStay);
    Set<String> words = new HashSet<>();
    for (StayState stay : erased) {
      stayIds.add(stay.getId());
      stayIds.addAll(stay.getOtherIds());
      stayKeys.add(StayRecords.keyOf(stay.getId()));
      patientIds.addAll(identifiers(stay));
      Stream.of(stay.getPatientName(), stay.getVisit())
          .filter(Objects::nonNull)
          .forEach(words::add);
    }
    for (StayState stay : all) {
      if (!stayIds.contains(stay.getId())) {
        patientIds.remove(stay.getPatientId());
        words.remove(stay.getPatientName());
      }
    }
    words.addAll(patientIds);
    patientIds.forEach(id -> digests.add(MergedPatients.digest(id)));
    String any =
        words.stream()
            .filter(word -> word.length() >= SHORTEST_TERM)
            .sorted(Comparator.comparing(String::length).reversed())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    terms =
        Pattern.compile(
            any.isEmpty() ? "(?!)" : "(?iu)(?<![\\p{L}\\p{N}])(" + any + ")(?![\\p{L}\\p{N}])");
  }

  /** Whether an id that results carry gives a patient away. Isoline's own ids never do. */
  boolean idsNamePatients() {
    return stayIds.stream().anyMatch(terms.asPredicate());
  }

  /** The record as it is to be kept. The alerts must come before the records that name them. */
  Optional<KeptRecord> apply(KeptRecord record) {
    Object value = record.value();
    if (value instanceof AuditEvent event) {
      return Optional.of(record.with(audited(event)));
    }
    if (isTheirs(record)) {
      if (value instanceof AlertEvent alert) {
        alertIds.add(alert.getId());
      }
      // With the record simply gone, the device's earlier assignment would hold again.
      return value instanceof DeviceAssignment ? Optional.of(record.with(null)) : Optional.empty();
    }
    if (value instanceof SpecificRecordBase kept) {
      Object copy = SpecificData.get().deepCopy(kept.getSchema(), kept);
      blankOut(copy);
      return Optional.of(record.with(copy));
    }
    return Optional.of(record);
  }

  private boolean isTheirs(KeptRecord record) {
    String key = record.key();
    Object value = record.value();
    if (record.topic().equals(Topic.DELIVERIES)) {
      String[] parts = key.split("/", 3);
      // After the receiver: alert/ID, signed/STAY/ID, or intervals/PATIENT and perhaps /AUTHORITY.
      String about = parts[parts.length - 1];
      return alertIds.contains(about)
          || stayKeys.contains(about.split("/", 2)[0])
          || patientIds.stream()
              .anyMatch(id -> parts.length == 3 && (about + "/").startsWith(id + "/"));
    }
    if (value instanceof RejectedRecord rejected) {
      String payload = UTF_8.decode(rejected.getPayload().duplicate()).toString();
      return stayIds.stream().anyMatch(payload::contains)
          || patientIds.stream().anyMatch(payload::contains)
          || terms.matcher(payload + " " + key).find();
    }
    if (value instanceof PatientMovement movement) {
      return digests.contains(movement.getPatient())
          || digests.contains(movement.getFormerPatient());
    }
    if (record.topic().equals(Topic.STAYS) || record.topic().equals(Topic.CHART)) {
      return stayIds.contains(key);
    }
    if (stayKeys.contains(key.split("/", 2)[0]) || alertIds.contains(key)) {
      return true;
    }
    if (value instanceof BedCommand command && command.getStay() != null) {
      return stayIds.contains(command.getStay().getId());
    }
    if (!(value instanceof SpecificRecordBase fields)) {
      return false;
    }
    if (stayKeys.contains(text(fields, "stay")) || alertIds.contains(text(fields, "alertId"))) {
      return true;
    }
    if (!text(fields, "stayId").isEmpty()) {
      return stayIds.contains(text(fields, "stayId"));
    }
    if (!text(fields, "patientId").isEmpty() && patientIds.contains(text(fields, "patientId"))) {
      return true;
    }
    // Release 0.1.0 names no stay in these: they are about whoever had the bed then.
    boolean byBed =
        value instanceof Correction
            || value instanceof AlertEvent
            || (value instanceof BedCommand command
                && command.getAction() != BedAction.LABEL
                && command.getAlertId() == null
                && !StayCommands.changesStays(command));
    return byBed && hadBed(key, record.timestampMillis());
  }

  private AuditEvent audited(AuditEvent event) {
    Map<String, String> details = new HashMap<>(event.getDetails());
    String patient = details.getOrDefault("patient", "");
    boolean theirs =
        patientIds.contains(patient)
            || alertIds.contains(details.get("alert"))
            || stayKeys.contains(event.getSubject())
            || details.values().stream()
                .anyMatch(value -> stayKeys.contains(value) || stayIds.contains(value))
            || (!patient.isEmpty()
                && hadBed(event.getSubject(), event.getAtMillis())
                && patient.equals(book.at(event.getSubject(), event.getAtMillis()).getPatientId()));
    details.replaceAll(
        (name, value) -> name.equals("patients") ? withoutQuotedIds(value) : blanked(value));
    return AuditEvent.newBuilder(event)
        .setDetails(theirs ? Map.of("patient", ERASED) : details)
        .build();
  }

  /** A look at the whole ward lists its patients in JSON. */
  private String withoutQuotedIds(String list) {
    for (String id : patientIds) {
      list = list.replace(JsonNodeFactory.instance.textNode(id).toString(), '"' + ERASED + '"');
    }
    return list;
  }

  private boolean hadBed(String bed, long millis) {
    return stayIds.contains(book.at(bed, millis).getId());
  }

  private void blankOut(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      items.forEach(this::blankOut);
    } else if (value instanceof IndexedRecord record) {
      for (Schema.Field field : record.getSchema().getFields()) {
        Object inner = record.get(field.pos());
        if (!(inner instanceof String text)) {
          blankOut(inner);
        } else if (field.name().equals("earlierStayId") && stayIds.contains(text)) {
          record.put(field.pos(), null);
        } else if (field.name().equals("patientId") && patientIds.contains(text)) {
          record.put(field.pos(), ERASED);
        } else if (FREE_TEXT.contains(field.name())) {
          record.put(field.pos(), blanked(text));
        }
      }
    }
  }

  private String blanked(String text) {
    return terms.matcher(text).replaceAll(ERASED);
  }

  /** The patient's identifier, and those that the stay had before a merge or a correction. */
  private static List<String> identifiers(StayState stay) {
    Stream<String> former =
        stay.getHistory().stream()
            .filter(change -> change.getKind() == StayChangeKind.IDENTIFIED)
            .map(StayChange::getDetail);
    return Stream.concat(Stream.ofNullable(stay.getPatientId()), former)
        .filter(Objects::nonNull)
        .toList();
  }

  private static String text(SpecificRecordBase record, String field) {
    return record.hasField(field) && record.get(field) instanceof String text ? text : "";
  }
}
