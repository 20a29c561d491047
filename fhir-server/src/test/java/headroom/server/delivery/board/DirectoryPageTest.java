package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.interactions.Actions;

class DirectoryPageTest extends BoardFixture {
  @Test
  void theHealthDepartmentFindsWhoIsSilentAndWhoHasABed() {
    given("rhode-island");
    Client department = server.as("health-department");
    department
        .send(
            "POST",
            "$import-facilities",
            "text/csv",
            """
    id,name,city,county,state,latitude,longitude,phone
    harbor,Harbor <b>General</b>,Bristol,BRISTOL,RI,41.68,-71.27,(401) 555-0100
    """)
        .ok();
    department
        .post(
            "Observation",
            Beds.report("harbor", "2027-01-12T17:30:00Z", "critical-care-available", 3))
        .ok();
    department
        .post(
            "Observation",
            Beds.report("kent", "2027-01-12T17:30:00Z", "critical-care-available", 0))
        .ok();
    declare("kent", "diverting", "No monitored beds");

    open("health-department", "state");
    browser.seesIn("Status by region", "Open, assumed");
    browser.click("12");
    browser.sees(".heading", "12 of 14 facilities");
    browser.sees(row("miriam"), "Open, assumed", "Never");
    browser.seesNo(row("kent"));
    browser.eventually(
        () ->
            assertThat(browser.driver.findElements(By.cssSelector("facility-atlas canvas")))
                .hasSize(2));

    browser.click("Clear the filters");
    browser.sees(".heading", "14 of 14");
    browser.choose("Figure", "Critical care free");
    browser.choose("Sort by", "Highest count");
    browser.sees("tbody tr:nth-child(2)", "Kent Hospital", "Diverting");
    browser.type("At least", "1");
    browser.sees(
        "tbody tr:only-child", "Harbor <b>General</b>", "Bristol County", "3", "30 min ago");

    // The map has moved to its one dot, which is now in the middle.
    browser.eventually(
        () -> {
          browser
              .driver
              .findElements(By.tagName("facility-atlas"))
              .forEach(map -> new Actions(browser.driver).moveToElement(map).click().perform());
          assertThat(browser.text("h1")).startsWith("Harbor");
        });
    browser.seesNo("main b");
    browser.sees("a[href='tel:4015550100']", "(401) 555-0100");
    browser.seesIn("Latest counts", "Critical care free", "3");

    open("health-department", "facilities");
    browser.choose("County", "Bristol");
    browser.sees("tbody tr:only-child", "Harbor");
    browser.choose("County", "Any");
    browser.choose("Capability", "Heli");
    browser.type("Search", "warwick");
    browser.sees("tbody tr:only-child", "Kent Hospital");
    browser.click("Kent Hospital");
    browser.seesIn(
        "Status history",
        "13:00",
        "Diverting",
        "No monitored beds",
        "Authorized by Administrator on call");
    browser.seesIn("Capabilities", "Heli", "Assumed");
  }

  @Test
  void tilesComeOnlyFromTheHostThatTheOperatorNames() throws IOException {
    given("rhode-island");
    List<String> asked = new CopyOnWriteArrayList<>();
    HttpServer tiles =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    tiles.createContext(
        "/",
        exchange -> {
          asked.add(exchange.getRequestURI().getPath());
          byte[] image =
              "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'/>"
                  .getBytes(StandardCharsets.UTF_8);
          exchange.getResponseHeaders().add("Content-Type", "image/svg+xml");
          exchange.sendResponseHeaders(200, image.length);
          exchange.getResponseBody().write(image);
          exchange.close();
        });
    tiles.start();
    String host = "http://127.0.0.1:" + tiles.getAddress().getPort();
    try (TestServer node =
        server.anotherNode(
            Map.of(
                "headroom.map.tiles",
                host + "/{z}/{x}/{y}.svg",
                "headroom.map.credit",
                "Tiles <i>of ours</i>"))) {
      assertThat(server.anonymous().get("/").header("Content-Security-Policy"))
          .doesNotContain(host);
      open("health-department", "facilities");
      browser.driver.get(node.root() + "/#/rhode-island/facilities");
      browser.sees(".atlas-credit", "Tiles <i>of ours</i>");
      browser.eventually(
          () ->
              assertThat(asked)
                  .isNotEmpty()
                  .allMatch(path -> path.matches("/\\d+/\\d+/\\d+\\.svg")));
      browser.leave();
    } finally {
      tiles.stop(0);
    }
  }
}
