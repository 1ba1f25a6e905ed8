package dev.isoline.records.files;

/**
 * One mark of a WFDB annotation file.
 *
 * @param symbol as PhysioNet prints it: {@code N}, {@code V}, {@code (}, {@code p}, {@code +}
 * @param aux the mark's text, such as the rhythm {@code (AFIB}; empty for most
 */
public record Annotation(long sample, String symbol, String aux) {

  private static final String BEAT_SYMBOLS = "NLRBAaJSVrFejnE/fQ?";

  public boolean isBeat() {
    return symbol.length() == 1 && BEAT_SYMBOLS.contains(symbol);
  }
}
