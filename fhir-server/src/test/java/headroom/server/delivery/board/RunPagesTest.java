package headroom.server.delivery.board;

import static headroom.server.movement.runs.RunFixture.step;
import static headroom.server.movement.runs.RunFixture.with;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.run.TaskDetails;
import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.movement.runs.RunFixture;
import headroom.terminology.Acuity;
import headroom.terminology.Need;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

class RunPagesTest extends BoardFixture {
  private static Encounter from(String callSign, Encounter run) {
    return with(
        with(run, "call-sign", new StringType(callSign)),
        "callback",
        new StringType("(401) 555-0107"));
  }

  private String link(String words) {
    return browser.driver.findElement(By.partialLinkText(words)).getDomAttribute("href");
  }

  @Test
  void aNurseSeesTheCriticalPatientFirstAndTheCrewHearsBackAndIsRedirected() {
    given("rhode-island");
    Client crew = server.as("ems-rhode-island");
    Task run =
        RunFixture.assignment(
            crew,
            from("Medic 7", RunFixture.scene(41.66, -71.50))
                .setPriority(Acuity.CRITICAL.concept()));
    RunFixture.assignment(crew, from("Medic 2", RunFixture.near("rhode-island", "kent")));
    step(crew, run, "depart").ok();
    int minutes = Integer.parseInt(RunFixture.texts(run, "travel-time").get(0));
    server.advanceClock("2027-01-12T18:00:20Z");
    open("ehr-kent", "");
    browser.sees("main .card .item", "Medic 7", "Critical", "Arrives in " + (minutes - 1) + ":40");
    assertThat(link("Call the crew")).isEqualTo("tel:4015550107");
    browser.click("Accept patient");
    browser.seesNo(".alert");
    browser.click("Note to the crew");
    browser.type("Note", "Use <b>bay</b> 4");
    browser.click("Send");
    browser.seesIn("Inbound patients", "Not read yet");

    open("ems-rhode-island", "");
    browser.sees(".alert", "Note from Kent Hospital", "Use <b>bay</b> 4");
    browser.sees("main .card", "Kent Hospital expects you. Accepted by ehr-kent at 13:00");
    assertThat(link("Navigate")).contains("41.7");
    browser.click("Acknowledge");
    browser.seesIn("Open runs", "Read by ems-rhode-island");
    step(
            server.as("dispatch-rhode-island"),
            run,
            "override",
            "destination",
            "miriam",
            "reason",
            "Bridge closed")
        .ok();
    browser.sees(
        ".alert.insistent", "Destination changed", "go to The Miriam Hospital", "Bridge closed");
    browser.click("Acknowledge");
    browser.seesNo(".alert");
    open("dispatch-rhode-island", "ambulances");
    browser.seesIn(
        "Open runs",
        "Acknowledged by ems-rhode-island, 13:00",
        "The Miriam Hospital has been alerted");
  }

  @Test
  void anApproverIsAlertedAndSeesTheRunTheCrewAndANumber() {
    given("central-california");
    RunFixture.declare(
        server,
        "central-california",
        "ca-east",
        "case-by-case",
        "affects",
        "ct",
        "reason",
        "equipment-failure");
    Encounter run =
        from("Medic 3", RunFixture.scene(36.71, -119.56))
            .addReasonCode(TaskDetails.concept(Need.SYSTEM, "ct"));
    RunFixture.assignment(
        server.as("ems-central-california"),
        with(with(run, "prefers", RunFixture.place("ca-east")), "insists", new BooleanType(true)));
    open(Plans.shipped("central-california").destinations().consult() + "-central-california", "");
    browser.sees(".alert.insistent", "Consultation", "Medic 3");
    browser.seesIn(
        "Approvals", "Medic 3", "CT scan", "Sample East Hospital", "Call the crew: (401) 555-0107");
    browser.click("Approve");
    browser.click("Approve");
    browser.seesNo(".alert");
  }
}
