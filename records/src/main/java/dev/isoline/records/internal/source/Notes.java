package dev.isoline.records.internal.source;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a reader has to tell the user. A remark is kept once, however often a file is read. */
public final class Notes {

  private static final int MAX_NOTES = 40;

  private final Set<String> remarks = new LinkedHashSet<>();

  public synchronized void add(String remark) {
    remarks.add(remarks.size() < MAX_NOTES ? remark : "further notes are left out");
  }

  public synchronized List<String> toList() {
    return List.copyOf(remarks);
  }
}
