package io.krigestream.cli;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads how many times faster than real time a replay runs. */
final class Speed implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    if (!text.matches("\\d+(\\.\\d+)?([eE]\\d+)?") || Double.parseDouble(text) == 0) {
      throw new TypeConversionException(
          "a speed is a number above 0, such as 86400 for a day each second, but this is '"
              + text
              + "'");
    }
    return Double.valueOf(text);
  }
}
