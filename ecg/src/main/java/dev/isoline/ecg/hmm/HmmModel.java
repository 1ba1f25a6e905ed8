package dev.isoline.ecg.hmm;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What training learns. All but the features are in the order of {@link WaveState}.
 *
 * @param onsets what each state looks like where it begins
 */
public record HmmModel(
    List<Feature> features,
    List<Emission> emissions,
    List<Emission> onsets,
    List<StateDuration> stays) {

  public static final String FILE_NAME = "hmm.model";

  private static final int FORMAT = 1;

  public static HmmModel parse(byte[] bytes) {
    var in = new StateReader(bytes);
    in.readVersion(FILE_NAME, FORMAT);
    return new HmmModel(
        IntStream.range(0, in.readInt())
            .mapToObj(i -> new Feature(Wavelet.valueOf(in.readString()), in.readInt()))
            .toList(),
        WaveState.ALL.stream().map(state -> Emission.read(in)).toList(),
        WaveState.ALL.stream().map(state -> Emission.read(in)).toList(),
        WaveState.ALL.stream().map(state -> StateDuration.read(in)).toList());
  }

  public byte[] toBytes() {
    var out = new StateWriter().writeInt(FORMAT).writeInt(features.size());
    features.forEach(f -> out.writeString(f.wavelet().name()).writeInt(f.level()));
    emissions.forEach(emission -> emission.write(out));
    onsets.forEach(onset -> onset.write(out));
    stays.forEach(stay -> stay.write(out));
    return out.toBytes();
  }
}
