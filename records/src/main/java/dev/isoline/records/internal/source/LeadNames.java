package dev.isoline.records.internal.source;

import java.util.Locale;
import java.util.regex.Pattern;

/** Tells from its name what a signal is. */
public final class LeadNames {

  /** Limb and chest leads, and the modified and bipolar ones of Holter and bedside monitors. */
  private static final String LEAD =
      "(i{1,3}|av[rlf]|v([1-9]r?)?|v[xyz]|ml(i{1,3}|[1-6])|mcl[1-6]?|mv[1-6]|c[cmsb][1-6]"
          + "|d(i{1,3}|[1-3])|a[is]|es|l[al]|r[al])";

  private static final Pattern ECG =
      Pattern.compile(
          ".*(ecg|ekg|экг|ele[ck]tro[ck]ardio).*|(mod\\.? ?)?"
              + LEAD
              + "([ _-]"
              + LEAD
              + ")?[+]?|(lead|ableitung|d[eé]rivation)[ _-]?("
              + LEAD
              + "|\\d+|[a-z])?");

  private static final Pattern NOT_ECG =
      Pattern.compile(
          "(.*[^a-z])?(abp|art|bp|nibp|pap|cvp|icp|lap|rap|uap|ao|press(ure)?|pleth\\w*|ppg|pulse"
              + "|resp\\w*|rsp|edr|spo2|sao2|co2|etco2|eeg|eog|emg|eda|gsr|pcg|temp\\w*|(air)?flow"
              + "|snore|thor\\w*|abd\\w*|acc\\w*|gyr\\w*|hr|hrv|bpm|heart.?rate|rr|ibi|status"
              + "|marke?r?s?|events?|trigger|labels?|annotations?|quality|clean|peaks?|battery"
              + "|lead.?off|id|class|symbol)([^a-z].*)?");

  private LeadNames() {}

  public static boolean isEcg(String name) {
    return ECG.matcher(folded(name)).matches() && !isOtherSignal(name);
  }

  /** Whether the name says that this is something else, such as a pressure or an EEG. */
  public static boolean isOtherSignal(String name) {
    return NOT_ECG.matcher(folded(name)).matches();
  }

  /** The name without letter case, spacing and the words that only say "this is a lead". */
  static String bare(String name) {
    return folded(name).replaceFirst("^(ecg|ekg|lead)[ _-]+(?=\\S)", "").replaceAll("[ _]", "");
  }

  private static String folded(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }
}
