package io.reprise.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.reprise.api.Json;
import io.reprise.codecs.EndCode;
import io.reprise.core.spi.event.StreamInfo;
import java.io.File;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** The pages in a real browser. */
class BrowserTest {
    private static final String TAG = "</script><img src=x onerror=alert(1)>";

    /** For each chart, how many pixels have a colour, which the grey of axes and grids does not. */
    private static final String COLOURED_PIXELS = """
            return [...document.querySelectorAll('canvas')].map(canvas => {
              const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
              return pixels.filter((red, i) => i % 4 === 0 && pixels[i + 3] > 99
                  && Math.max(Math.abs(red - pixels[i + 1]), Math.abs(red - pixels[i + 2])) > 60).length;
            })""";

    @TempDir
    static Path folder;

    private static ChromeDriver browser;
    private static Path run;

    @BeforeAll
    static void start() {
        final File chromium = onPath("chromium");
        final File driver = onPath("chromedriver");
        assumeTrue(chromium != null && driver != null, "chromium and chromedriver are not both on the PATH");
        final ChromeOptions options = new ChromeOptions().setBinary(chromium);
        options.addArguments(
                "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--window-size=1200,900");
        options.addArguments(
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
        run = folder.resolve("my run");
        sample().write(run);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
    }

    @AfterEach
    void shouldHaveLoggedNoErrorAndAskedNothingOfTheNetwork() {
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                .noneMatch(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue());
        assertThat(browser.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                        .filter(entry -> entry.getMessage().contains("\"Network.requestWillBeSent\""))
                        .map(entry -> Json.parse(entry.getMessage())
                                .get("message")
                                .get("params")
                                .get("request")
                                .get("url")
                                .asText()))
                .isNotEmpty()
                .allMatch(url -> url.startsWith("file:") || url.startsWith("data:") || url.startsWith("chrome:"));
    }

    @Test
    void shouldDrawEquityAndDrawdownAndZoomThemTogether() {
        open(run);
        assertThat(list(COLOURED_PIXELS)).hasSize(3).allMatch(count -> count > 200);
        final double whole = spans().get(0);
        final WebElement chart = browser.findElement(By.className("u-over"));
        new Actions(browser)
                .moveToElement(chart)
                .clickAndHold()
                .moveByOffset(100, 0)
                .moveByOffset(100, 0)
                .release()
                .perform();
        assertThat(spans().get(0)).isBetween(whole / 8, whole / 4).isEqualTo(spans().get(1));
        new Actions(browser).doubleClick(chart).perform();
        assertThat(spans().get(1)).isEqualTo(whole);
    }

    @Test
    void shouldSortTradesAndInstruments() {
        open(run);
        click("//div[@class='trades']//button[.='Profit']");
        assertThat(text(".trades tbody td:last-child")).isEqualTo("1,000.00");
        click("//div[@class='trades']//button[.='Profit']");
        assertThat(text(".trades tbody td:last-child")).isEqualTo("−900.00");
        click("//section[@id='instruments']//button[.='Symbol']");
        assertThat(text("#instruments tbody td")).isEqualTo("A/B");
    }

    @Test
    void shouldShowATradesCommandsAndItsTagAsText() {
        open(run);
        browser.findElement(By.cssSelector(".trades tbody tr")).click();
        assertThat(text(".trades .detail code")).isEqualTo("reprise explain '" + run + "' --order 1");
        assertThat(browser.findElement(By.cssSelector(".trades tbody tr")).getDomProperty("textContent"))
                .contains(TAG);
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    }

    @Test
    void shouldDrawCandlesAndPlotsAndZoomToATrade() {
        open(run);
        browser.findElement(By.linkText("X")).click();
        assertThat(list(COLOURED_PIXELS))
                .as("prices, and a pane for the oscillator")
                .hasSize(2)
                .allMatch(count -> count > 200);
        assertThat(text(".readout")).contains("average");
        final double whole = spans().get(0);
        click("//button[.='+']");
        assertThat(spans()).containsOnly(whole / 2);
        browser.findElement(By.cssSelector(".trades tbody tr")).click();
        click("//button[.='Show on the chart']");
        assertThat(spans().get(0)).isLessThan(whole / 4);
    }

    @Test
    void shouldLoadThePagesOfRunsWithLittleInThem() {
        final JournalScript oneTick = new JournalScript("{}")
                .stream("X", StreamInfo.Content.TRADES, true, ZoneOffset.UTC)
                        .tick(0)
                        .end()
                        .trade(1, 0);
        int count = 0;
        for (JournalScript script :
                List.of(JournalScript.daily(1000), JournalScript.daily(0).day(5).day(5), oneTick)) {
            final Path little = folder.resolve("little" + count++);
            script.write(little);
            open(little);
            assertThat(text("#trades")).contains("No trade was closed");
            open(little.resolve("instruments/X"));
            assertThat(text("h1")).isEqualTo("X");
        }
    }

    @Test
    void shouldSwitchEquityToALogScaleFromTheKeyboardAndKeepOneAxis() {
        final Path growing = folder.resolve("growing");
        JournalScript.daily(1000).day(10).trade(1, 10).day(1000).day(100_000).write(growing);
        open(growing);
        assertThat(list("return [charts[0].axes.filter(axis => axis.show).length]"))
                .containsExactly(1.0);
        assertThat(list("return charts[0].data[1]")).containsExactly(1e3, 1e3, 1e5, 1e7);
        browser.findElement(By.xpath("//button[.='Log']")).sendKeys(Keys.SPACE);
        assertThat(list("return charts[0].data[1]")).containsExactly(3.0, 3.0, 5.0, 7.0);
        assertThat(browser.executeScript("return charts[0].axes[1]._values"))
                .asString()
                .contains("1,000.00, 10,000.00, 100,000.00, 1,000,000.00");
        assertThat(text(".readout")).contains("100,990.00", "10,000,000.00");
        assertThat(text(".equity")).doesNotContain("no place for zero");
    }

    @Test
    void shouldDropOutOfALogScaleWhereEquityIsGone() {
        final Path ruined = folder.resolve("ruined");
        JournalScript.daily(1000)
                .trade(-10, 100)
                .day(100)
                .day(200)
                .day(250)
                .day(150)
                .write(ruined);
        open(ruined);
        click("//button[.='Log']");
        final double bottom = list("return [charts[0].scales.y.min]").get(0);
        assertThat(list("return charts[0].data.at(-1)"))
                .map(height -> height > bottom)
                .containsExactly(true, true, false, false, true);
        assertThat(text(".equity")).contains("no place for zero");
    }

    @Test
    void shouldRestateLinesOnThePriceAxisThroughASplitAndNoOthers() {
        final JournalScript script =
                JournalScript.daily(1000).definePlot(0, 0, "mean of 2").definePlot(1, 0, "level");
        script.day(100).plot(0, 100).plot(1, 7).day(100).plot(0, 100).plot(1, 7).split(4, 1);
        script.day(25).plot(0, 62.5).plot(1, 7).day(25).plot(0, 25).plot(1, 7).write(folder.resolve("split"));
        open(folder.resolve("split/instruments/X"));
        assertThat(list("return charts.flatMap(chart => [chart.scales.y.min, chart.scales.y.max])"))
                .map(Math::round)
                .containsExactly(25L, 25L, 7L, 7L);
        assertThat(text("#prices")).contains("the split of 4:1", "has a gap");
    }

    private static JournalScript sample() {
        final JournalScript script = JournalScript.daily(100_000).instrument("A/B");
        script.definePlot(0, 0, "average").definePlot(1, 0, "oscillator").definePlot(2, -1, "mood");
        for (int i = 0; i < 400; i++) {
            final double price = 100 + 20 * Math.sin(i / 15.0);
            script.nextDay();
            if (i % 5 == 0) {
                script.trade(0, i % 10 == 0 ? 1 : -1, price, 0, TAG);
            }
            script.bar(0, price, price + 2, price - 2, price + i % 3 - 1)
                    .end()
                    .plot(0, price)
                    .plot(1, Math.cos(i / 9.0))
                    .plot(2, i);
        }
        return script.trade(100, 100)
                .trade(-100, 110)
                .trade(100, 100)
                .trade(-100, 91)
                .close(EndCode.END_OF_DATA);
    }

    private static void open(Path pages) {
        browser.get(pages.resolve("report.html").toUri().toString());
    }

    private static void click(String path) {
        browser.findElement(By.xpath(path)).click();
    }

    private static String text(String selector) {
        return browser.findElement(By.cssSelector(selector)).getText();
    }

    private static List<Double> spans() {
        return list("return charts.map(chart => chart.scales.x.max - chart.scales.x.min)");
    }

    private static List<Double> list(String script) {
        return ((List<?>) browser.executeScript(script))
                .stream().map(value -> ((Number) value).doubleValue()).toList();
    }

    private static File onPath(String name) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(directory -> new File(directory, name))
                .filter(File::canExecute)
                .findFirst()
                .orElse(null);
    }
}
