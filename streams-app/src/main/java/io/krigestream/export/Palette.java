package io.krigestream.export;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Colour ramps. Each but the directions' darkens or lightens steadily from its first colour to its
 * last, so its order survives any colour blindness, and printing in grey.
 */
public enum Palette {
  VALUE(0xe9f6e1, 0xf3e79b, 0xfac45f, 0xf5934a, 0xe25d50, 0xb8346a, 0x7a2376, 0x35175c),
  DEVIATION(0xf1f7ee, 0xc4e5d4, 0x86cbc7, 0x4aa7c0, 0x2f7bb0, 0x2a4c92, 0x1d2458),
  PROBABILITY(0xe4edf1, 0xf6d6c0, 0xf2a482, 0xe06a55, 0xb8323c, 0x6e1030),
  /** For a dark page, where no chance sinks into the ground and certainty glows. */
  PROBABILITY_ON_DARK(0x2b3a4e, 0x5e3d66, 0xa33f5f, 0xdf5f48, 0xf7a04b, 0xfde58f),
  /** For what is above 0. Exactly 0 is {@link #DRY}. */
  AMOUNT(0xbfe3f0, 0x83c3e6, 0x4c9bd6, 0x2f6fc0, 0x3a449f, 0x3b2271, 0x260b3d),
  /** A full turn: light at north, red at east, dark at south and blue at west. */
  DIRECTION(
      0xf0e6c8, 0xeaa870, 0xcc5a4a, 0x862a5c, 0x33204f, 0x30519c, 0x3f8fc4, 0x93c9c6, 0xf0e6c8);

  /** Sand, which is no shade of the amounts' blue. */
  static final int DRY = 0xf5ecd7;

  @SuppressWarnings("ImmutableEnumChecker") // Never changed, and never handed out.
  private final int[] stops;

  Palette(int... stops) {
    this.stops = stops;
  }

  /** That for a field's values, by its {@code quantity} as a surface spells it. */
  public static Palette ofValues(@Nullable String quantity) {
    return switch (String.valueOf(quantity)) {
      case "amount" -> AMOUNT;
      case "direction" -> DIRECTION;
      default -> VALUE;
    };
  }

  /** The colour of exactly 0, if that has one of its own. */
  public @Nullable String dry() {
    return this == AMOUNT ? hex(DRY) : null;
  }

  /** The colours at even steps along the ramp, as in {@code #e9f6e1}. */
  public List<String> colours() {
    return Arrays.stream(stops).mapToObj(Palette::hex).toList();
  }

  private static String hex(int colour) {
    return String.format("#%06x", colour);
  }

  /** The RGB colour at a share, from 0 to 1, of the way along. */
  int at(double share) {
    double position = share * (stops.length - 1);
    int before = Math.min((int) position, stops.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[before] >> shift) & 0xff;
      int to = (stops[before + 1] >> shift) & 0xff;
      colour |= (int) Math.round(from + (to - from) * (position - before)) << shift;
    }
    return colour;
  }
}
