<?xml version="1.0" encoding="utf-8" ?>
<ogr:FeatureCollection
     gml:id="aFeatureCollection"
     xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
     xsi:schemaLocation="http://ogr.maptools.org/ a.xsd"
     xmlns:ogr="http://ogr.maptools.org/"
     xmlns:gml="http://www.opengis.net/gml/3.2">
  <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::32633"><gml:lowerCorner>500000.5 5300000.25</gml:lowerCorner><gml:upperCorner>500000.5 5300000.25</gml:upperCorner></gml:Envelope></gml:boundedBy>
                                                                                                                                             
  <ogr:featureMember>
    <ogr:sites gml:id="sites.0">
      <gml:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::32633"><gml:lowerCorner>500000.5 5300000.25</gml:lowerCorner><gml:upperCorner>500000.5 5300000.25</gml:upperCorner></gml:Envelope></gml:boundedBy>
      <ogr:geometryProperty><gml:Point srsName="urn:ogc:def:crs:EPSG::32633" gml:id="sites.geom.0"><gml:pos>500000.5 5300000.25</gml:pos></gml:Point></ogr:geometryProperty>
      <ogr:value>-3</ogr:value>
      <ogr:name>Brønn 0</ogr:name>
      <ogr:n>0</ogr:n>
      <ogr:day>2020-03-01</ogr:day>
    </ogr:sites>
  </ogr:featureMember>
</ogr:FeatureCollection>
