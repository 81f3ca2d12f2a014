package io.krigestream.schemas;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberInput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteOrder;

/** Rounds a number to 7 significant digits, as JSON text or as a code for a binary surface. */
final class SevenDigits {
  /** The free bytes that a call needs. It may scribble on those past the number's end. */
  static final int ROOM = 32;

  private static final int MAX_EXPONENT = 300;
  private static final double[] POWERS = new double[2 * MAX_EXPONENT + 1];
  private static final double SMALLEST = 1e-290;
  private static final double LARGEST = 1e290;
  private static final int TEN_MILLION = 10_000_000;
  private static final long CODES_PER_EXPONENT = 2L * TEN_MILLION;

  /** A double holds the powers of ten up to this one exactly. */
  private static final int MAX_EXACT_EXPONENT = 22;

  private static final int[] FOUR_DIGITS = new int[10_000];
  private static final long ZEROS = 0x3030303030303030L;
  private static final long NULL = 0x6c6c756eL;
  private static final MathContext PRECISION = new MathContext(7);
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  static {
    for (int i = 0; i < POWERS.length; i++) {
      POWERS[i] = Double.parseDouble("1e" + (i - MAX_EXPONENT));
    }
    for (int i = 0; i < FOUR_DIGITS.length; i++) {
      FOUR_DIGITS[i] = i / 1000 | (i / 100 % 10) << 8 | (i / 10 % 10) << 16 | (i % 10) << 24;
    }
  }

  private SevenDigits() {}

  /** Writes a number, or {@code null} if it is not finite, and returns the index after it. */
  static int write(double number, byte[] into, int start) {
    double size = Math.abs(number);
    if (!(size > SMALLEST && size < LARGEST)) {
      return writeExtreme(number, into, start);
    }
    into[start] = '-';
    int at = number < 0 ? start + 1 : start;

    int exponent = exponent(size);
    int significand = significand(size, exponent);
    if (significand == TEN_MILLION) {
      significand = 1_000_000;
      exponent++;
    }
    long digits = spread(significand) >>> 8;
    int count = 8 - Long.numberOfLeadingZeros(digits) / 8;
    long text = digits | ZEROS;

    if (exponent >= 0 && exponent < 7) {
      return writePoint(text, count, exponent + 1, into, at);
    }
    if (exponent < 0 && exponent >= -4) {
      EIGHT_BYTES.set(into, at, ZEROS);
      into[at + 1] = '.';
      EIGHT_BYTES.set(into, at + 1 - exponent, text);
      return at + 1 - exponent + count;
    }
    return writeExponent(exponent, into, writePoint(text, count, 1, into, at));
  }

  /**
   * The number that {@link #write} writes, as one integer. For {@code digits} x 10^{@code exponent}
   * it is 2e7 {@code exponent} + 1e7 + {@code digits}, and for a number that is not finite it is 0.
   */
  static long code(double number) {
    double size = Math.abs(number);
    if (!(size > SMALLEST && size < LARGEST)) {
      return extremeCode(number);
    }
    int exponent = exponent(size);
    int significand = significand(size, exponent);
    if (significand == TEN_MILLION) {
      significand = 1_000_000;
      exponent++;
    }
    return code(number < 0 ? -significand : significand, exponent - 6);
  }

  private static long code(int digits, int exponent) {
    return CODES_PER_EXPONENT * exponent + TEN_MILLION + digits;
  }

  /** The double that parsing the number's text would give, or NaN for the code 0. */
  static double number(long code) {
    if (code == 0) {
      return Double.NaN;
    }
    long exponent = Math.floorDiv(code, CODES_PER_EXPONENT);
    long digits = code - CODES_PER_EXPONENT * exponent - TEN_MILLION;
    if (Math.abs(exponent) > MAX_EXACT_EXPONENT) {
      return NumberInput.parseDouble(digits + "e" + exponent, true);
    }
    // Both operands are exact, so the one operation rounds correctly (Clinger 1990).
    double power = POWERS[MAX_EXPONENT + (int) Math.abs(exponent)];
    return exponent < 0 ? digits / power : digits * power;
  }

  private static int exponent(double size) {
    // 78913 / 2^18 is log10(2), which gives the decimal exponent or one less.
    int exponent = (Math.getExponent(size) * 78913) >> 18;
    return exponent + (size >= POWERS[MAX_EXPONENT + exponent + 1] ? 1 : 0);
  }

  private static int significand(double size, int exponent) {
    return (int) (size * POWERS[MAX_EXPONENT + 6 - exponent] + 0.5);
  }

  private static long extremeCode(double number) {
    if (!Double.isFinite(number)) {
      return 0;
    }
    if (number == 0) {
      return code(0, 0);
    }
    BigDecimal rounded = new BigDecimal(number).round(PRECISION);
    return code(rounded.unscaledValue().intValueExact(), -rounded.scale());
  }

  /** Eight decimal digits, one to a byte, the first in the lowest. */
  private static long spread(int number) {
    return FOUR_DIGITS[number / 10_000] | (long) FOUR_DIGITS[number % 10_000] << 32;
  }

  private static int writePoint(long text, int count, int whole, byte[] into, int at) {
    EIGHT_BYTES.set(into, at, text);
    into[at + whole] = '.';
    EIGHT_BYTES.set(into, at + whole + 1, text >>> (8 * whole));
    return at + (count > whole ? count + 1 : whole);
  }

  private static int writeExponent(int exponent, byte[] into, int start) {
    into[start] = 'e';
    into[start + 1] = '-';
    int at = exponent < 0 ? start + 2 : start + 1;
    long digits = spread(Math.abs(exponent));
    int leadingZeros = Long.numberOfTrailingZeros(digits) / 8;
    EIGHT_BYTES.set(into, at, (digits | ZEROS) >>> (8 * leadingZeros));
    return at + 8 - leadingZeros;
  }

  private static int writeExtreme(double number, byte[] into, int at) {
    if (!Double.isFinite(number)) {
      EIGHT_BYTES.set(into, at, NULL);
      return at + 4;
    }
    if (number == 0) {
      into[at] = '0';
      return at + 1;
    }
    byte[] text = new BigDecimal(number).round(PRECISION).toString().getBytes(US_ASCII);
    System.arraycopy(text, 0, into, at, text.length);
    return at + text.length;
  }
}
