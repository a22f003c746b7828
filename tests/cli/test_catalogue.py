from rfsym.rules.catalogue import entries


def test_list_has_every_id_and_fits(cli):
    out = cli("list").out
    assert all(id in out for id in entries())
    assert max(map(len, out.splitlines())) <= 80
    assert {each["id"] for each in cli("list", "--format", "json").json["formulas"]} == set(entries())


def test_list_searches(cli):
    found = {each["id"] for each in cli("list", "Pth", "1.1307", "--format", "json").json["formulas"]}
    assert "fcc.sar_exemption_threshold" in found
    assert "fcc.mpe_power_density" not in found
    assert cli("list", "zebra").status == 2


def test_every_entry_is_shown_with_its_evidence_and_fits(cli):
    for id, entry in entries().items():
        out = cli("show", id).out
        assert entry.source.evidence in out
        assert max(len(line) for line in out.splitlines() if "://" not in line) <= 80, id


def test_show_gives_latex_and_json(cli):
    assert r"\frac{180}{f^{2}}" in cli("show", "fcc.mpe_power_density", "--format", "latex").out
    shown = cli("show", "rss102_i5.sar_exemption_limit", "--format", "json").json
    assert shown["options"]["body"] == ["head-body", "limb"]
    assert any("interpolation" in each for each in shown["unconfirmed_parts"])


def test_an_unknown_id_has_status_2(cli):
    run = cli("show", "fcc.mpe_efield")
    assert (run.status, 'Did you mean "fcc.mpe_e_field"' in run.err) == (2, True)


def test_show_sends_a_derivation_to_derive(cli):
    run = cli("show", "physics.safe_distance_db")
    assert run.status == 2
    assert "rfsym derive physics.safe_distance_db" in run.err


def test_list_finds_a_markets_formulas(cli):
    found = cli("list", "Canada", "power", "density").out
    assert "sc6.power_density" in found
    assert "fcc." not in found
