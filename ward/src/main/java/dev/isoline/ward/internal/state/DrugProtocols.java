package dev.isoline.ward.internal.state;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The drug protocols of the settings, over the two that are shipped. */
public final class DrugProtocols {

  private static final String PREFIX = "protocol.";
  private static final Setting SOURCE =
      setting(
          "source", "", "Where a drug's limits come from. `dofetilide` and `sotalol` are shipped.");
  private static final Setting UNIT =
      setting("unit", "mg", "The unit that the dose form offers first.");
  private static final Setting FROM =
      setting("from", "2h", "How long after a dose its reading is due.");
  private static final Setting TO =
      setting("to", "3h", "How long after a dose its reading is overdue.");
  private static final Setting BASELINE =
      setting("baseline", "", "Limit before the first dose, in ms.");
  private static final Setting BASELINE_DEFECT =
      setting("baseline.defect", "", "The same with a conduction defect, if it differs.");
  private static final Setting LIMIT = setting("limit", "", "Limit after a dose, in ms.");
  private static final Setting LIMIT_DEFECT =
      setting("limit.defect", "", "The same with a conduction defect, if it differs.");
  private static final Setting INCLUDED =
      setting("limit.included", "false", "Whether a value at that limit has passed it.");
  private static final Setting RISE =
      setting("rise", "", "Limit of the rise since before the first dose, in percent.");
  private static final Setting QT_BELOW =
      setting("qt.below", "", "Under this rate, in bpm, QT itself is judged and not QTc.");

  public static final List<Setting> SETTINGS =
      List.of(
          SOURCE,
          UNIT,
          FROM,
          TO,
          BASELINE,
          BASELINE_DEFECT,
          LIMIT,
          LIMIT_DEFECT,
          INCLUDED,
          RISE,
          QT_BELOW);

  private static final Map<String, String> SHIPPED =
      Map.ofEntries(
          Map.entry("protocol.dofetilide.source", "US label of Tikosyn, Dosage and Administration"),
          Map.entry("protocol.dofetilide.unit", "mcg"),
          Map.entry("protocol.dofetilide.baseline", "440"),
          Map.entry("protocol.dofetilide.baseline.defect", "500"),
          Map.entry("protocol.dofetilide.limit", "500"),
          Map.entry("protocol.dofetilide.limit.defect", "550"),
          Map.entry("protocol.dofetilide.rise", "15"),
          Map.entry("protocol.dofetilide.qt.below", "60"),
          Map.entry(
              "protocol.sotalol.source",
              "US label of Betapace, boxed warning and Dosage and Administration"),
          Map.entry("protocol.sotalol.to", "4h"),
          Map.entry("protocol.sotalol.baseline", "450"),
          Map.entry("protocol.sotalol.limit", "500"),
          Map.entry("protocol.sotalol.limit.included", "true"));

  private final Map<String, DrugProtocol> byDrug = new TreeMap<>();

  /** Refuses a protocol that is half set up. */
  public DrugProtocols(Settings given) {
    Settings settings = given.withDefaults(SHIPPED);
    for (String key : settings.withPrefix(PREFIX).keySet()) {
      String drug = key.split("\\.", -1)[0];
      if (!drug.matches("[a-z0-9-]{1,40}") || settings.optional(of(SOURCE, drug)).isEmpty()) {
        throw new SettingException(
            "setting " + PREFIX + key + " needs a drug's name in small letters, and its source");
      }
      byDrug.put(drug, read(drug, settings));
    }
  }

  public List<DrugProtocol> all() {
    return List.copyOf(byDrug.values());
  }

  /** A drug without a protocol has a reading after two to three hours, and no limits. */
  public DrugProtocol of(String drug) {
    DrugProtocol known = byDrug.get(drug.toLowerCase(Locale.ROOT));
    return known != null ? known : read(drug, Settings.of(Map.of()));
  }

  private static DrugProtocol read(String drug, Settings settings) {
    long from = settings.duration(of(FROM, drug)).toMillis();
    long to = settings.duration(of(TO, drug)).toMillis();
    if (to <= from) {
      throw settings.refusal(of(TO, drug), "later than " + of(FROM, drug).key());
    }
    double baseline = number(settings, of(BASELINE, drug), 300, 800, Double.NaN);
    double limit = number(settings, of(LIMIT, drug), 300, 800, Double.NaN);
    return new DrugProtocol(
        drug,
        settings.text(of(UNIT, drug)),
        from,
        to,
        baseline,
        number(settings, of(BASELINE_DEFECT, drug), 300, 800, baseline),
        limit,
        number(settings, of(LIMIT_DEFECT, drug), 300, 800, limit),
        settings.flag(of(INCLUDED, drug)),
        number(settings, of(RISE, drug), 1, 100, Double.NaN),
        number(settings, of(QT_BELOW, drug), 20, 120, 0),
        settings.text(of(SOURCE, drug)));
  }

  private static double number(
      Settings settings, Setting setting, int least, int most, double none) {
    return settings.optional(setting).isEmpty() ? none : settings.integer(setting, least, most);
  }

  private static Setting setting(String name, String defaultValue, String meaning) {
    return new Setting(PREFIX + "*." + name, defaultValue, meaning);
  }

  private static Setting of(Setting family, String drug) {
    return new Setting(family.key().replace("*", drug), family.defaultValue(), family.meaning());
  }
}
