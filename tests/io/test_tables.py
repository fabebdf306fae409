"""Spectra in tables and libraries."""

import warnings

import numpy as np
import pandas as pd
import pytest
import spectral
from numpy.testing import assert_allclose

from hsitools import datasets, read_spectra

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # a clear table gives no warning

DOWN = "Wavelength (nm),leaf,soil é\n500.5,0.05,0.125\n600,0.1,0.2\n700,0.45,0.3\n"
ACROSS = "name,500.5 nm,600 nm,700 nm\nleaf,0.05,0.1,0.45\nsoil é,0.125,0.2,0.3\n"
VALUES = [[0.05, 0.1, 0.45], [0.125, 0.2, 0.3]]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return read_spectra(tmp_path / "a.csv", **options)

    return read


def check(spectra):
    assert_allclose(spectra.data, VALUES)
    assert_allclose(spectra.wavelengths, [500.5, 600, 700])
    assert spectra.names == ["leaf", "soil é"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", [DOWN, ACROSS])
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text,
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t").replace("\n", "\r\n"),
        lambda text: text.replace(",", " , ").replace("\n", "\r"),
        lambda text: "Field day 3, plot 12\n\n" + text,
        lambda text: "# measured 2024\n" + text.replace("\n", ",,\n,,,\n") + "# the end",
        lambda text: '"' + text.strip().replace(",", '","').replace("\n", '"\n"') + '"',
        lambda text: "sep=;\n" + text.replace(",", ";"),
    ],
)
def test_as_a_spreadsheet_saves_it(read, text, resave, encoding):
    check(read(resave(text), encoding))


def test_excel(tmp_path):
    table = pd.DataFrame({"µm": [0.5005, 0.6, 0.7], "leaf": VALUES[0], "soil é": VALUES[1]})
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        table.to_excel(book, sheet_name="June", startrow=2, startcol=1, index=False)
        table.to_excel(book, sheet_name="July")
    with pytest.raises(ValueError, match="'June', 'July'"):
        read_spectra(tmp_path / "a.xlsx")
    for sheet in ("June", "July"):
        check(read_spectra(tmp_path / "a.xlsx", variable=sheet))


def test_percent_is_stated_or_guessed_aloud(read):
    rows = "\n500,5\n600,\n700,45"
    assert_allclose(read("nm,reflectance (%)" + rows), [[0.05, np.nan, 0.45]])
    assert_allclose(read("nm,leaf" + rows, percent=False), [[5, np.nan, 45]])
    with pytest.warns(UserWarning, match="percent"):
        assert_allclose(read("nm,leaf" + rows), [[0.05, np.nan, 0.45]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("nm;a\n500;0,5\n600;0.25", "decimal mark"),
        ("nm;a\n500;1,234\n600;2,345", "decimals or thousands"),
        ("nm,a\n500,0.1\n600,O.2\n700,0.3", "line 3"),
        ("nm,a\n500,0.1\n600,0,2\n700,0.3\n800,0.3", "line 3"),
        (",500,600,700\n400,1,1,1\n410,1,1,1\n420,1,1,1", "layout="),
        ("a,b\nc,d", "no wavelengths"),
        ("name,B2,B3,B4\na,450,1120,2000\nb,460,1130,2100", "wavelengths="),
        ("energy (eV),a\n1.5,0.1\n2.5,0.2", "no wavelengths"),
        ("nm,a\n400,.1\n500,.2\n\nnm,b\n400,.3\n500,.4", "line 5 starts a second table"),
        ("name,400,500\na,.1,.2\nname,410,510\nb,.3,.4", "line 3 starts a second table"),
        ("nm,a,nm,b\n400,.1,401,.2\n500,.1,501,.2", "second column of wavelengths"),
        ("name,400 nm,500 nm\na,.1,.2,7\nb,.3,.4,8", "line 2 has 4 cells"),
        ("nm a b\n400 .1 .2\n500    .3\n600 .1 .2", "line 3 has 2 cells"),
        ("id,nm,x,y2\na,400,.1,.2\na,500,.2,.3\nb,400,.1,.4\nb,500,.3,.5", "variable="),
        ("Rrs412,Rrs443," + ",".join(f"Es{n}" for n in range(400, 430)) + "\n1" + ",1" * 31, "Es"),
        ("##XYDATA=(X++(Y..Y))\n400 1 2\n402 3 4", "JCAMP"),
        ("", "no table"),
    ],
)
def test_ambiguity_is_named(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize("text", [DOWN, ACROSS])
def test_damaged_tables_give_spectra_or_a_clear_error(read, text):
    rng, refused = np.random.default_rng(0), 0
    for _ in range(120):
        at, junk = rng.integers(len(text)), "".join(rng.choice(list('",;-9e.\n\0 %#'), 2))
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                read(text[:at] + junk + text[at + rng.integers(12) :])
        except ValueError as error:
            refused += 1
            assert "a.csv" in str(error) and "Error(" not in str(error)
    assert refused > 15


@pytest.mark.parametrize("text", [DOWN, ACROSS])
@pytest.mark.parametrize("broken", ["", "n/a", "5OO"])
def test_a_band_with_no_wavelength_is_not_dropped_in_silence(read, text, broken):
    with pytest.warns(UserWarning, match="no wavelength"):
        spectra = read(text.replace("500.5 nm", broken).replace("500.5", broken))
    assert spectra.wavelengths.tolist() == [600, 700]


@pytest.mark.parametrize(
    "text",
    [
        "name,N (%),450 nm,550 nm\na,2.1,.1,.2\nb,2.2,.3,.4",
        "N (%),450 nm,550 nm,id\n2.1,.1,.2,a\n2.2,.3,.4,b",
        "Humid (%) 0.0\nnm,a,b\n450,.1,.3\n550,.2,.4",
        "battery= 7.48, 7.48\nnm a b\n450 0,1 0,3\n550 0,2 0,4",
        "Radiometric Calibration: DN\nnm,a,b\nunit,%,%\n450,10,30\n550,20,40",
        "nm,a,b\n,Reflectance (%),Reflectance x 10000\n450,10,3000\n550,20,4000",
        "Wavelength,350,2500\nnm,a,b\n450,.1,.3\n550,.2,.4",
        "nm,a,b\n450,10%,.3\n550,20%,.4",
        "Range,350,2500\nname,450 nm,550 nm\n,-,-\na,.1,.2\nb,.3,.4",
        "sample,wavelength (nm),reflectance\na,450,.1\na,550,.2\nb,450,.3\nb,550,.4",
        "sample,nm,unit,value\na,450,%,10\n,550,%,20\nb,450,%,30\n,550,%,40",
        "name,variable,value\na,X450nm,.1\nb,X450nm,.3\na,X550nm,.2\nb,X550nm,.4",
        "wavelength,a,b\n450 nm,.1,.3\n550 nm,.2,.4",
        '"450 nm" "550 nm"\n"a" .1 .2\n"b" .3 .4',
        '"nm" "a" "b"\n"1" 450 .1 .3\n"2" 550 .2 .4',
        "# wavelength (um) a b\n4.5e-01 .1 .3\n5.5e-01 .2 .4",
        "nm,a,nm,b\n450,.1,450,.3\n550,.2,550,.4",
        "ENVI ASCII Plot File\nColumn 1: nm\nColumn 2: a~~1\nColumn 3: b~~2\n450 .1 .3\n550 .2 .4",
        '"name","wavelength","450.0 nm","550.0 nm"\n"a",532,0.1,0.2\n"b",633,0.3,0.4',
    ],
)
def test_the_same_two_spectra(read, text):
    spectra = read(text)
    assert_allclose(spectra.data, [[0.1, 0.2], [0.3, 0.4]])
    assert (spectra.names, spectra.wavelengths.tolist()) == (["a", "b"], [450, 550])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("name,450 nm,550 nm\na,.1,.2\nTotal,.1,.2", "line 3, starting 'Total'"),
        ("name,450 nm,550 nm\na,.1,.2\nMean,.1,.2\nSD,0,0", "line 3, 4"),
        ("nm,a\n450,.1\n550,.2\nTotal,.3", "line 4"),
        ("id,nm,r\na,450,.1\na,550,.2\nTotal,1000,.3", "line 4"),
        ("nm,a\nabout 400,.3\n450,.1\n550,.2", "line 2"),
        ("nm,a,a_sd\n450,.1,.01\n550,.2,.01", "'a_sd'"),
        ("nm,a,temperature (C)\n450,.1,25\n550,.2,26", "'temperature"),
        ("detector,nm,a\nVNIR,450,.1\nSWIR,550,.2", "'detector'"),
        ("nm,a,remark\n450,.1,ok\n550,.2,noisy", "'remark'"),
        ("nm,Rad. (Target),Reflect. %\n450,3,10\n550,4,20", "'Rad. .Target.'"),
    ],
)
def test_what_is_left_out_gets_a_note(read, text, note):
    with pytest.warns(UserWarning, match=f"left out.*{note}"):
        assert_allclose(read(text).data, [[0.1, 0.2]])


@pytest.mark.parametrize(
    ("text", "note", "values"),
    [
        ("nm,reflectance\n450,450\n550,4820", "scale", [[450, 4820]]),
        ("nm,leaf\n450,450\n550,4820", "scale", [[450, 4820]]),
        ("nm,a,b\n450,.1,25\n550,.2,26", "'b' is far above 1", [[0.1, 0.2], [25, 26]]),
        ("nm,a (%)\n450,.1\n550,.2", "percent=False", [[0.001, 0.002]]),
        ("nm,a\n450,-9999\n550,.2", "-9999 were taken for missing", [[np.nan, 0.2]]),
        ("name,450 nm,550 nm\na,.1,.2\nb,.3", "line 3 ends early", [[0.1, 0.2], [0.3, np.nan]]),
        ("nm,r\n450,.1\n550,.2\n450,.3\n550,.4", "repeat", [[0.1, 0.2], [0.3, 0.4]]),
        ("id,nm,r\na,450,.1\na,550,.2\nb,550,.4", "gaps", [[0.1, 0.2], [np.nan, 0.4]]),
    ],
)
def test_a_doubt_is_said_aloud(read, text, note, values):
    with pytest.warns(UserWarning, match=note):
        assert_allclose(read(text).data, values)


def test_a_name_is_not_a_comment(read):
    text = "# a comment, 1\nname,450 nm,550 nm\nleaf,.1,.2\n#2 leaf,.2,.3\n# another\nsoil,.3,.4"
    assert read(text).names == ["leaf", "#2 leaf", "soil"]


def test_a_stated_unit_wins(read):
    spectra = read("wavelength (microns),fwhm,a\n1.12,.01,.1\n50,.5,.2\n216,2,.3")
    assert_allclose([spectra.wavelengths, spectra.fwhm], [[1120, 5e4, 216e3], [10, 500, 2000]])


@pytest.mark.parametrize(
    "text",
    [
        "/begin_header\n/fields=Rrs412,Rrs443,Rrs412_unc,Rrs443_unc\n/end_header\n.4,.3,.02,.01",
        "Rrs412nm_unc,Rrs412nm,Rrs443nm_unc,Rrs443nm\n.02,.4,.01,.3",
        "nm,Rrs,Rrs_unc\n412,.4,.02\n443,.3,.01",
        ",Rrs,,Rrs_unc,\nnm,412,443,412,443\na,.4,.3,.02,.01",
    ],
)
def test_uncertainties_come_only_on_request(read, text):
    with warnings.catch_warnings(action="ignore"):
        assert_allclose(read(text).data, [[0.4, 0.3]])
    assert_allclose(read(text, variable="Rrs").data, [[0.4, 0.3]])
    assert_allclose(read(text, variable="Rrs_unc").data, [[0.02, 0.01]])


@pytest.mark.parametrize("text", ["name,N,B1,B2,B3\na,2,.2,.3,.4", "a\n.2\n.3\n.4", ".2 .3 .4"])
def test_a_table_with_no_wavelengths_takes_those_given(read, text):
    spectra = read(text, wavelengths=[450, 550, 650])
    assert_allclose([spectra.wavelengths, *spectra.data], [[450, 550, 650], [0.2, 0.3, 0.4]])


def test_seabass_with_two_families(read):
    text = "/begin_header\n/missing=-9999\n/fields=station,Rrs412,Rrs443,Es412,Es443\n"
    text += "/end_header\nA,0.004,-9999,110,120\n"
    with pytest.raises(ValueError, match="variable="):
        read(text)
    spectra = read(text, variable="Rrs")
    assert_allclose(spectra["A"], [0.004, np.nan])
    assert spectra.wavelengths.tolist() == [412, 443]


def test_ecostress(read):
    text = "Name: Grass\nX Units: Wavelength (micrometers)\nY Units:Reflectance (percent)\n"
    spectra = read(
        text + "Number of X Values: 2\nAdditional Information: none\n\n 2.5\t 1.5\n 0.4\t 1.0\n"
    )
    assert_allclose([spectra.wavelengths, spectra["Grass"]], [[2500, 400], [0.015, 0.01]])


def test_real_seabass(real):
    path = real("ocean_insitu/Thuillier_F0.sb")
    expected = np.loadtxt(path, comments=["/", "!"])
    spectra = read_spectra(path)
    assert_allclose([spectra.wavelengths, spectra.data[0]], expected.T)


def test_every_usgs_record(real):
    paths = list(real("usgs_library").glob("Chapter*/*.txt"))
    assert len(paths) > 8
    for path in paths:
        spectra, expected = read_spectra(path), np.loadtxt(path, skiprows=1)
        assert_allclose(spectra.data[0], np.where(expected < -1e30, np.nan, expected))
        assert 200 < spectra.wavelengths.min() < 400


def test_the_usgs_envi_library_equals_spectral(real):
    path = real("usgs_library/s07_AV95_envi.hdr")
    with warnings.catch_warnings(action="ignore"):
        peer = spectral.envi.open(path)
    with pytest.warns(UserWarning, match="taken for missing"):  # fill, blurred into error bars
        spectra = read_spectra(path)
    assert_allclose(spectra, np.where(peer.spectra < -1, np.nan, peer.spectra))
    assert spectra.names == peer.names


def envi_library(folder, values, more="wavelength = {500, 600, 700}\nwavelength units = nm"):
    np.array(values, "<f4").tofile(folder / "a.sli")
    (folder / "a.hdr").write_text(
        f"ENVI\nsamples = 3\nlines = {len(values)}\nbands = 1\ndata type = 4\nbyte order = 0\n"
        f"file type = ENVI Spectral Library\ninterleave = bsq\n{more}\n"
    )
    return folder / "a.sli"


def test_blurred_fill_is_missing_and_noise_below_zero_is_kept(tmp_path, read):
    values = [[-1.23e34, -3e25, 0.2], [-0.005, -4e9, -9999]]
    expected = [[np.nan, np.nan, 0.2], [-0.005, np.nan, np.nan]]
    with pytest.warns(UserWarning, match="taken for missing, 3 in all"):
        assert_allclose(read_spectra(envi_library(tmp_path, values)), expected)
    table = pd.DataFrame(values, ["a", "b"], ["500 nm", "600 nm", "700 nm"])
    with pytest.warns(UserWarning, match="taken for missing, 4 in all"):
        assert_allclose(read(table.to_csv()), expected)


def test_large_negative_values_among_large_values_are_kept(tmp_path):
    photons = [[3e18, -2e16, 1e17]]
    assert_allclose(read_spectra(envi_library(tmp_path, photons)), photons, rtol=1e-6)


@pytest.mark.parametrize("more", ["", "reflectance scale factor = 100"])
def test_an_envi_library_heeds_percent_and_wavelengths(tmp_path, more):
    path = envi_library(tmp_path, [[10, 20, 30]], f"bbl = {{1, 0, 1}}\n{more}")
    spectra = read_spectra(path, percent=True, wavelengths=[500, 600, 700])
    assert_allclose(spectra, [[0.1, np.nan, 0.3]], rtol=1e-6)
    assert_allclose(spectra.wavelengths, [500, 600, 700])


def test_headings_that_may_be_years_are_reported(read):
    rows = "\na,0.1,0.2,0.3,0.4,0.5\nb,0.3,0.2,0.1,0.2,0.4"
    with pytest.warns(UserWarning, match="2019, 2020, 2021 were taken for wavelengths"):
        read("name,450 nm,550 nm,2019,2020,2021" + rows)
    with pytest.warns(UserWarning, match="they are in the table"):
        renamed = read("name,450 nm,550 nm,year 2019,year 2020,year 2021" + rows)
    assert_allclose(renamed.wavelengths, [450, 550])


def test_years_beside_a_column_of_wavelengths_are_refused(read):
    text = "wavelength (nm),2019,2020,2021\n550,0.1,0.2,0.3"
    with pytest.raises(ValueError, match="may be years: pass layout='down'"):
        read(text)
    assert read(text, layout="down").names == ["2019", "2020", "2021"]
    assert_allclose(read(text, layout="across").wavelengths, [2019, 2020, 2021])


@pytest.mark.parametrize(
    "headings", ["name,2019 nm,2020 nm,2021 nm", "wavelength (nm),2019,2020,2021"]
)
def test_bands_that_look_like_years_are_read_if_they_have_a_unit(read, headings):
    assert_allclose(
        read(headings + "\n1,0.1,0.2,0.3\n2,0.3,0.1,0.2").wavelengths, [2019, 2020, 2021]
    )


def test_a_whole_spectrum_is_not_suspected_of_years(read):
    table = pd.DataFrame(0.2, ["a", "b"], range(1800, 2200, 10))
    with pytest.warns(UserWarning, match="no unit"):  # any other warning is an error
        assert_allclose(read(table.to_csv()).wavelengths, table.columns)


def test_real_leaves(real):
    with pytest.warns(UserWarning):
        spectra = read_spectra(real("leaves/ely_plsr_data.csv"))
    assert_allclose(spectra, datasets.leaves())
    assert_allclose(spectra.table["N_g_m2"], datasets.leaves().table["nitrogen"])


@pytest.mark.parametrize(
    ("name", "variable", "count", "nm", "value"),
    [
        ("tables/NASA*.xlsx", "Rrs", 21, 800, 0.00101502),
        ("tables/excel_csv_example.csv", None, 6, 800, 0.350919),
        ("tables/spec_matrix_meta.csv", None, 10, 800, 0.411018),
        ("tables/soil.alfisol*.txt", None, 1, 600, 0.23849),
        ("seabass/*.sb", None, 12, 452.2, 0.006881),
        ("seabass/*.sb", "Rrs_unc", 12, 452.2, 0.000986),
    ],
)
def test_real_tables(real, name, variable, count, nm, value):
    with warnings.catch_warnings(action="ignore"):
        spectra = read_spectra(next(real("formats").glob(name)), variable=variable)
    assert len(spectra) == count
    assert spectra.band(nm, tolerance=0.01)[0] == pytest.approx(value, rel=1e-5)
