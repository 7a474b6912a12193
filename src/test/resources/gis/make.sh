#!/usr/bin/env bash
# Writes made/ with GDAL's command-line tools and sqlite3.
set -euo pipefail
cd "$(dirname "$0")"
rm -rf made && mkdir -p made/same made/masked && cd made
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# A grid of 20 x 18 cells of 5 m. The second has no data (0) wherever the first has under 25.
grid() {
  printf 'ncols 20\nnrows 18\nxllcorner 747400\nyllcorner 4308500\ncellsize 5\nNODATA_value 0\n'
  awk -v least="$1" 'BEGIN { for (r = 0; r < 18; r++) { for (c = 0; c < 20; c++) {
    v = (r * 37 + c * c * 11) % 97 + 1; printf "%d ", v < least ? 0 : v }; print "" } }'
}
grid 0 >same.asc
grid 25 >masked.asc

# tiff FOLDER NAME TYPE "CREATION OPTIONS" [FLAGS]: that folder's grid in another layout.
tiff() {
  local options=()
  for option in $4; do options+=(-co "$option"); done
  gdal_translate -q -a_srs EPSG:32617 -a_nodata none -ot "$3" "${options[@]}" "${@:5}" "$1.asc" "$1/$2.tif"
}
tiles="TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"
tiff same byte-packbits Byte "COMPRESS=PACKBITS BLOCKYSIZE=7"
tiff same 7-bits Byte "NBITS=7"
tiff same 12-bits-tiled UInt16 "NBITS=12 $tiles"
tiff same 24-bits UInt32 "NBITS=24"
tiff same int16-big-endian-lzw-2 Int16 "ENDIANNESS=BIG COMPRESS=LZW PREDICTOR=2 $tiles" -b 1 -b 1
tiff same uint32-lzma UInt32 "COMPRESS=LZMA"
tiff same int64-zstd-2 Int64 "COMPRESS=ZSTD PREDICTOR=2 BIGTIFF=YES ENDIANNESS=BIG"
tiff same half Float32 "NBITS=16"
tiff same float32-lzw-2 Float32 "COMPRESS=LZW PREDICTOR=2"
tiff same float32-deflate-3-pixels Float32 "COMPRESS=DEFLATE PREDICTOR=3 $tiles" -b 1 -b 1 -b 1
tiff same float64-lzw-3-planes Float64 "COMPRESS=LZW PREDICTOR=3 INTERLEAVE=BAND BLOCKYSIZE=7" -b 1 -b 1
tiff same point Int16 "" -mo AREA_OR_POINT=Point
tiff same world-file Int16 "PROFILE=BASELINE TFW=YES" --config GDAL_PAM_ENABLED NO
tiff same scaled Int16 "" -scale 1 3 -44 -40 -a_scale 0.5 -a_offset 23
tiff same scaled-beside Int16 "PROFILE=BASELINE" -scale 1 3 -44 -40 -a_scale 0.5 -a_offset 23
tiff same overviews Int16 "COMPRESS=DEFLATE" && gdaladdo -q same/overviews.tif 2 4
gdalwarp -q -te 747400 4308590 747500 4308500 -ts 20 18 -ot Byte same.asc same/south-up.tif
tiff masked no-data Int16 "COMPRESS=DEFLATE" -a_nodata 0
tiff masked no-data-beside Byte "PROFILE=BASELINE" -a_nodata 0
tiff masked mask Float32 "COMPRESS=DEFLATE $tiles" -b 1 -b 1 -mask mask --config GDAL_TIFF_INTERNAL_MASK YES
tiff masked mask-beside Byte "" -mask mask --config GDAL_TIFF_INTERNAL_MASK NO
tiff masked alpha Byte "ALPHA=YES" -b 1 -b mask
gdal_translate -q -of COG masked/mask.tif masked/cloud-optimised.tif
gdal_translate -q -ot Byte -co COMPRESS=JPEG -co JPEG_QUALITY=100 same.asc jpeg.tif
gdal_translate -q -ot Byte -co COMPRESS=LERC same.asc lerc.tif

# A map in degrees.
gdal_translate -q -ot Float32 -a_srs EPSG:4326 -a_ullr -78.148 38.892 -78.145 38.889 same.asc degrees.tif

# Trees and two plots, the first with a hole that has an island.
cat >"$work/trees.csv" <<'END'
WKT,species,dbh,plot,gx,gy
POINT (747410.5 4308510.25),Épicéa,12.5,1,1,2
POINT (747480 4308520),Hêtre,30,1,3,4
,Hêtre,7,1,5,6
POINT (747620 4308530),Épicéa,,2,7,8
POINT (747650 4308560),Hêtre,41,2,9,9
END
echo 'WKT,String,Real,Real,Integer,Integer' >"$work/trees.csvt"
cat >"$work/plots.csv" <<'END'
WKT,plot
"MULTIPOLYGON (((747400 4308500,747500 4308500,747500 4308600,747400 4308600,747400 4308500),(747430 4308530,747470 4308530,747470 4308570,747430 4308570,747430 4308530)),((747440 4308540,747450 4308540,747450 4308550,747440 4308550,747440 4308540)))",1
"POLYGON ((747600 4308500,747700 4308500,747700 4308570,747600 4308570,747600 4308500))",2
END
echo 'WKT,Real' >"$work/plots.csvt"
vector() { ogr2ogr -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:32617 -t_srs "$3" "${@:4}" "$2" "$work/$1.csv"; }
vector trees trees.shp EPSG:32617
vector trees trees-zm.shp.zip EPSG:32617 -dim XYZM -lco ENCODING=UTF-8
vector trees trees-multi.shp.zip EPSG:32617 -nlt MULTIPOINT -dim XYM -lco ENCODING=CP850
vector trees trees-degrees.shp.zip EPSG:4326 -lco ENCODING=LDID/2
vector trees trees-feet.shp.zip EPSG:2283
vector trees trees.geojson EPSG:4326 -lco RFC7946=YES -lco COORDINATE_PRECISION=12
vector trees trees.kml EPSG:4326 -f KML
vector plots plots-z.shp.zip EPSG:32617 -dim XYZ
vector plots plots-albers.shp.zip EPSG:5070
vector plots plots-web.geojson EPSG:3857
vector plots plots.geojsonl EPSG:4326 -lco COORDINATE_PRECISION=12
vector plots plots.kml EPSG:4326 -f KML
ogr2ogr -nlt MULTILINESTRING plots-lines.shp.zip plots-z.shp.zip
ogr2ogr trees-deleted.shp trees.shp
ogrinfo -q -oo AUTO_REPACK=NO -dialect SQLite -sql 'DELETE FROM "trees-deleted" WHERE gx = 3' trees-deleted.shp

# Small pages give the table of 300 trees interior pages, and its long remarks overflow pages.
gpkg=(-lco SPATIAL_INDEX=NO)
vector trees site.gpkg EPSG:32617 "${gpkg[@]}" -dim XYZM
vector plots site.gpkg EPSG:4326 "${gpkg[@]}" -update
cp site.gpkg layers.gpkg
vector plots layers.gpkg EPSG:32617 "${gpkg[@]}" -update -nln second -where 'plot = 2'
awk 'BEGIN { print "WKT,tag,remark"; for (i = 1; i <= 300; i++)
  printf "POINT (%d %d),%d,%0" (i % 50 ? 1 : 7 * i) "d\n", i, 2 * i, i * i * i * (i % 2 ? 1 : -1), 0 }' >"$work/many.csv"
echo 'WKT,Integer,String' >"$work/many.csvt"
vector many layers.gpkg EPSG:32617 "${gpkg[@]}" -update
sqlite3 layers.gpkg "ALTER TABLE many ADD COLUMN [a, b] TEXT DEFAULT 'it''s'; DELETE FROM many WHERE fid = 2"
for file in site.gpkg layers.gpkg; do
  sqlite3 $file "SELECT 'DROP TRIGGER ' || name || ';' FROM sqlite_master WHERE type = 'trigger'" >"$work/drop.sql"
  sqlite3 $file <"$work/drop.sql"
  sqlite3 $file 'PRAGMA page_size = 512; VACUUM'
done
