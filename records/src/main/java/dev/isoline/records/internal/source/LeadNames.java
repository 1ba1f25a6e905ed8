package dev.isoline.records.internal.source;

import java.util.Locale;
import java.util.regex.Pattern;

/** Tells from its name what a signal is. */
public final class LeadNames {

  /** Limb and chest leads, and the modified and bipolar ones of Holter and bedside monitors. */
  private static final String LEAD =
      "(i{1,3}|av[rlf]|v([1-9]r?)?|v[xyz]|ml(i{1,3}|[1-6])|mcl[1-6]?|mv[1-6]|c[cmsb][1-6]"
          + "|d(i{1,3}|[1-6])|a[is]|es|l[al]|r[al])";

  /** "Lead" in the languages of the exports that are read. */
  public static final String LEAD_WORD =
      "(lead|ableitung|d[eé]riva(tion|ción|zione|ção)|afleiding|avledning|отведение|誘導|导联|導程|유도)";

  private static final String ECG_WORD = "(ecg|ekg|экг|心電図|心电图|ele[ck]tro[ck]ardio\\w*)";

  private static final Pattern MENTIONS_ECG = Pattern.compile(".*" + ECG_WORD + ".*");

  private static final Pattern ONLY_A_LEAD =
      Pattern.compile(
          "(?=.)(%s[ _-]?)?(%s[ _-]?)?((mod\\.? ?)?%s([ _-]%s)?[+]?)?|(%s|%s)[ _-]?(\\d{1,2}|[a-z])"
              .formatted(ECG_WORD, LEAD_WORD, LEAD, LEAD, ECG_WORD, LEAD_WORD));

  /** What may be worked out from an ECG or go with one, and so may have "ECG" in its name. */
  private static final Pattern DERIVED =
      anyWord(
          "resp\\w*|rsp|edr|hr|hrv|bpm|(heart.?)?rate|rr|ibi|status|marke?r?s?|events?|trigger"
              + "|labels?|annotations?|quality|peaks?|onsets|offsets|phase|battery|leads?.?off|id"
              + "|class|symbol|flags?");

  private static final Pattern OTHER_SENSOR =
      anyWord(
          "abp|art|bp|nibp|pap|cvp|icp|lap|rap|uap|ao|press(ure)?|pleth\\w*|ppg|pulse|spo|sao|co2"
              + "|etco2|eeg|eog|emg|eda|gsr|pcg|temp(erature)?|(air)?flow|snore|thor\\w*|abd\\w*"
              + "|acc\\w*|gyr\\w*|(fp|af|fc|cp|po|[fcpto])[1-9z]");

  private LeadNames() {}

  public static boolean isEcg(String name) {
    return isOnlyALead(name) || (mentionsEcg(name) && !isOtherSignal(name));
  }

  /** Whether the name is a lead's and says nothing more, so that it cannot identify anyone. */
  public static boolean isOnlyALead(String name) {
    return ONLY_A_LEAD.matcher(folded(name)).matches();
  }

  /** Whether the name says that this is something else, such as a pressure or an EEG. */
  public static boolean isOtherSignal(String name) {
    return DERIVED.matcher(folded(name)).matches()
        || (!mentionsEcg(name) && OTHER_SENSOR.matcher(folded(name)).matches());
  }

  /** The name without letter case, spacing and the words that only say "this is a lead". */
  static String bare(String name) {
    return folded(name).replaceFirst("^(ecg|ekg|lead)[ _-]+(?=\\S)", "").replaceAll("[ _]", "");
  }

  private static boolean mentionsEcg(String name) {
    return MENTIONS_ECG.matcher(folded(name)).matches();
  }

  private static Pattern anyWord(String words) {
    return Pattern.compile("(.*[^a-z])?(" + words + ")([^a-z].*)?");
  }

  private static String folded(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }
}
