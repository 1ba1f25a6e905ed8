package dev.isoline.ward.internal.state;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.schemas.avro.ChartKind;
import dev.isoline.schemas.avro.ChartRecord;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that a clinician charted. NaN is a value that does not belong to its kind.
 *
 * @param at when the dose was given, the blood drawn or the ECG recorded
 * @param drug empty unless it is a dose
 * @param corrected whether the calipers of a signed reading were moved
 * @param withdrawal present once the entry has been marked as an error
 */
public record ChartEntry(
    String id,
    Kind kind,
    String bed,
    String user,
    long at,
    long chartedAt,
    String drug,
    double amount,
    String unit,
    boolean conductionDefect,
    float heartRateBpm,
    float rrMillis,
    float prMillis,
    float qrsMillis,
    float qtMillis,
    float qtcMillis,
    @Nullable QtcFormula formula,
    boolean corrected,
    @Nullable Withdrawal withdrawal) {

  public enum Kind {
    DOSE,
    POTASSIUM,
    MAGNESIUM,
    TWELVE_LEAD,
    /** A reading of the monitor that a clinician verified. */
    SIGNED
  }

  public record Withdrawal(String user, long at, String reason) {}

  /** The entries of a stay's records, oldest first. Those of a later release are left out. */
  static List<ChartEntry> allIn(Collection<ChartRecord> records) {
    Map<String, Withdrawal> withdrawals = new HashMap<>();
    for (ChartRecord record : records) {
      if (record.getWithdraws() != null) {
        withdrawals.putIfAbsent(
            record.getWithdraws(),
            new Withdrawal(record.getActor(), record.getChartedMillis(), record.getText()));
      }
    }
    return records.stream()
        .filter(r -> r.getKind() != ChartKind.WITHDRAWAL && r.getKind() != ChartKind.UNKNOWN)
        .map(record -> of(record, withdrawals.get(record.getId())))
        .sorted(Comparator.comparingLong(ChartEntry::at).thenComparingLong(ChartEntry::chartedAt))
        .toList();
  }

  /** The entry in words. */
  @JsonProperty
  public String text() {
    String quantity =
        Double.isFinite(amount)
            ? BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString() + " " + unit
            : "";
    String qtc =
        "QTc "
            + Math.round(qtcMillis)
            + " ms ("
            + String.valueOf(formula).toLowerCase(Locale.ROOT)
            + ")";
    String words =
        switch (kind) {
          case DOSE -> "Dose: " + drug + " " + quantity;
          case POTASSIUM -> "Potassium " + quantity;
          case MAGNESIUM -> "Magnesium " + quantity;
          case TWELVE_LEAD -> "Twelve-lead ECG: " + qtc;
          case SIGNED -> "Signed: " + qtc + (corrected ? ", calipers moved" : "");
        };
    return withdrawal == null
        ? words
        : words + ". Withdrawn by " + withdrawal.user + ": " + withdrawal.reason;
  }

  private static ChartEntry of(ChartRecord record, @Nullable Withdrawal withdrawal) {
    return new ChartEntry(
        record.getId(),
        Kind.valueOf(record.getKind().name()),
        record.getBed(),
        record.getActor(),
        record.getAtMillis(),
        record.getChartedMillis(),
        record.getText(),
        requireNonNullElse(record.getAmount(), Double.NaN),
        record.getUnit(),
        record.getConductionDefect(),
        value(record.getHeartRateBpm()),
        value(record.getRrMillis()),
        value(record.getPrMillis()),
        value(record.getQrsMillis()),
        value(record.getQtMillis()),
        value(record.getQtcMillis()),
        Stream.of(QtcFormula.values())
            .filter(formula -> formula.name().equals(record.getFormula()))
            .findFirst()
            .orElse(null),
        record.getCorrected(),
        withdrawal);
  }

  private static float value(@Nullable Double value) {
    return value == null ? Float.NaN : value.floatValue();
  }
}
