package io.krigestream.input.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.krigestream.settings.Config;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings that say how a table is read, and what is said when they do not fit it. */
class TableSettingsTest extends TableFixture {

  @Test
  void spansInAColumnThatNoSettingNamesArePointedOut() {
    read(SITES, "sensor,date,time,value\na,2024-07-01,05:00-06:00,1\n");
    assertThat(inputs.notices()).contains("if it holds spans");
  }

  @Test
  void aListedSiteWithNoPositionCostsOnlyItsOwnReadings() {
    inputs.write("sites.csv", "sensor,lon,lat\na,9,50\nb,,\n");
    assertThat(read(SITES, "sensor,time,value\na,2024-07-01T05:00Z,1\nb,2024-07-01T05:00Z,2\n"))
        .containsExactly(A + "1.0", "incomplete");
  }

  @Test
  void aRowThatWhereBarsIsToldWhichCellItWas() {
    Config config = inputs.config("f input: {where: {flag: v}}");
    Path file = inputs.write("readings", "lon,lat,value,flag\n9,50,1,V\n");
    assertThat(inputs.rows(config, file).get(0).parsed().toString()).contains("'flag' is 'V'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          d,t             | auto             | 2024-07-01,5:30              | 2024-07-01T05:30:00Z
          d,t             | auto             | 2024-07-01,530               | 2024-07-01T05:30:00Z
          d,t             | auto             | 2024-07-01,24                | 2024-07-02T00:00:00Z
          d,t             | auto             | 2024-07-01T00:00:00.000,7.0  | 2024-07-01T07:00:00Z
          d,t             | auto             | 2024-07-01,1:30 PM           | 2024-07-01T13:30:00Z
          d,t,z           | auto             | 2024-07-01,05:00,+02:00      | 2024-07-01T03:00:00Z
          d,HHMM          | auto             | 2024-07-01,15                | 2024-07-01T00:15:00Z
          d,h,m           | auto             | 01.07.2024,5,7               | 2024-07-01T05:07:00Z
          j,m             | auto             | 2024,7                       | 2024-07-01T00:00:00Z
          j,m,d           | auto             | 2024,Jul,2                   | 2024-07-02T00:00:00Z
          j,m,d,h,n,s     | auto             | 2024,7,2,3,4,5               | 2024-07-02T03:04:05Z
          j,DOY,HrMn      | auto             | 2024,60,5                    | 2024-02-29T00:05:00Z
          d,h             | d/M/yyyy         | 1/7/2024,24                  | 2024-07-02T00:00:00Z
          j,m,d,h         | yy M d           | 24,7,1,5                     | 2024-07-01T05:00:00Z
          d,t             | M/d/yyyy H.mm    | 7/1/2024,5.30                | 2024-07-01T05:30:00Z
          d,h             | auto             | 2024-07-01,25                | malformed
          d,h             | auto             | 2024-07-01,5.5               | malformed
          d,m,j           | auto             | 1,7,2024                     | malformed
          j,m,d           | auto             | 2023,2,29                    | malformed
          d,h             | auto             | 2024-07-01,                  | incomplete
          """)
  void joinsATimeFromItsColumns(String names, String format, String cells, String time) {
    String settings = "input: {time: [" + names + "], timeFormat: " + format + "}";
    assertThat(read(settings, names + ",lon,lat,value\n" + cells + ",9,50,1"))
        .containsExactly(time.endsWith("Z") ? "f  " + time + " 9.0 50.0 1.0" : time);
  }

  @Test
  void acceptBoundsTheReadingsInPlaceOfTheLimits() {
    String text = "lon,lat,value\n9,50,-2\n9,50,-11\n9,50,150";
    String start = "f  1970-01-01T00:00:00Z 9.0 50.0 ";
    assertThat(read("limits: {min: 0, max: 100, accept: [-10, 200]}", text))
        .containsExactly(start + "-2.0", "out-of-range", start + "150.0");
    assertThat(read("quantity: amount, limits: {accept: [-10, 100]}", text))
        .containsExactly(start + "0.0", "out-of-range", "out-of-range");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sensor: no, lon: E, lat: N | ''                          | no,lon,lat,E,N~a,1,1,9,50
          ''                         | sensor: no, lon: E, lat: N  | id,no,E,N~1,a,9,50
          ''                         | sensor: no                  | id,no,lon,lat~a,17,9,50
          ''                         | sensor: no                  | sensor,no,lon,lat~a,b,9,50~b,a,1,1
          sensor: /0, lon: /2, lat: /1 | ''                        | a 50 9 Old Mill~b 51 10 Ford
          sensor: no                 | ''                          | no lon lat name state~-- --- --- ----~b 10 51 Ford South~a 9 50 Mill 2 North
          """)
  void aSensorsFileHasItsOwnNamesOrThoseOfTheInput(String own, String input, String list) {
    inputs.write("list.txt", list.replace('~', '\n'));
    String settings = "sensors: {file: list.txt, " + own + "}, input: {" + input + "}";
    assertThat(read(settings, "sensor,time,value\na,2024-07-01T05:00Z,1"))
        .containsExactly(A + "1.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unit: m                            | sensor,value~a,1       | the setting sensors gives a file
          input: {time: [day, hour]}         | day,x,y,value~1,9,50,1 | 'hour', which input.time names
          input: {unless: {qc: X}}           | x,y,value~9,50,1       | 'qc', which input.unless names
          sensors: sites.csv                 | when,a,b~1,2,3         | input.time names one
          sensors: sites.csv                 | time,a,b,a~1,2,3,4     | columns 2 and 4
          sensors: {file: sites.csv, lon: E} | x,y,value~9,50,1       | 'E', which sensors.lon names
          sensors: {topic: t, lon: E}        | x,y,value~9,50,1       | no file is given
          input: {factor: 0}                 | x,y,value~9,50,1       | a number other than 0
          input: {where: {qc: []}}           | x,y,value~9,50,1       | a list of 1 to
          limits: {accept: [5, 1]}           | x,y,value~9,50,1       | the lower first
          """)
  void aFaultNamesItsSetting(String settings, String text, String words) {
    assertThatThrownBy(() -> read(settings, text.replace('~', '\n'))).hasMessageContaining(words);
  }
}
