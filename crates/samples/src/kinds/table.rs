//! The 73 types, with the optional elements spread among them.

use super::base_sketch::*;

/// The type's name, its features, the definition's body, and the nominal's body after the features.
pub type CharacteristicSample = (&'static str, &'static [usize], &'static str, &'static str);

/// XML without the closing tags: `xml!(A { B "1" C {} })` is `<A><B>1</B><C></C></A>`.
/// `Name(r#"n="2""#)` adds attributes.
macro_rules! xml {
    () => { "" };
    ($name:ident $(($attributes:literal))? $text:literal $($rest:tt)*) => {
        concat!(
            "<", stringify!($name), $(" ", $attributes,)? ">", $text, "</", stringify!($name), ">",
            xml!($($rest)*)
        )
    };
    ($name:ident $(($attributes:literal))? { $($inner:tt)* } $($rest:tt)*) => {
        concat!(
            "<", stringify!($name), $(" ", $attributes,)? ">", xml!($($inner)*), "</", stringify!($name), ">",
            xml!($($rest)*)
        )
    };
}

#[rustfmt::skip]
pub const SAMPLES: [CharacteristicSample; 73] = [
    // Form
    ("Straightness", &[BOSS],
        xml!(ToleranceValue "0.1" ToleranceZonePerUnitLength { ToleranceValuePerUnit "0.02" UnitLength "5" }
           MaterialCondition "MAXIMUM" ZoneShape { DiametricalZone {} }), ""),
    ("Flatness", &[TOP],
        xml!(ToleranceValue "0.2" ToleranceZonePerUnitArea { ToleranceValuePerUnit "0.05"
           RectangularUnitArea { RectangularUnitAreaLength "25" RectangularUnitAreaWidth "20" } } NotConvex "true"), ""),
    ("Circularity", &[BOSS],
        xml!(FreeState "true" ToleranceValue "0.03" ToleranceZonePerUnitAngle { ToleranceValuePerUnit "0.01" UnitAngle "30" }), ""),
    ("Cylindricity", &[HOLES[0]], xml!(ToleranceValue "0.020"), ""),
    ("Conicity", &[CONE], xml!(ToleranceValue "0.04"), ""),
    ("Sphericity", &[BALL],
        xml!(ReferenceFeatureAssociationSpecificationElement { Association "G" Parameter "T" } ToleranceValue "0.005"), ""),
    ("Ellipticity", &[OVAL], xml!(ToleranceValue "0.15"), ""),
    ("Toroidicity", &[GROOVE], xml!(ToleranceValue "0.08"), ""),
    ("OtherForm", &[TOP, BOTTOM], xml!(Description "Waviness" SeparateZone "true" ToleranceValue "0.06"), ""),

    // Orientation
    ("Angularity", &[RAMP],
        xml!(ToleranceValue "0.3" DatumReferenceFrameId "21" MaterialCondition "NONE" ZoneShape { PlanarZone {} }
           EachElement "true"),
        xml!(Angle "30")),
    ("Perpendicularity", &[HOLES[0]],
        xml!(ToleranceValue "0" DatumReferenceFrameId "21" MaterialCondition "MAXIMUM" ZoneShape { DiametricalZone {} }
           MaximumToleranceValue "0.1"), ""),
    ("Parallelism", &[TOP],
        xml!(ToleranceValue "0.1" DatumReferenceFrameId "21" MaterialCondition "NONE" ZoneShape { PlanarZone {} }
           TangentPlane "true"), ""),

    // Location
    ("Position", &HOLES,
        xml!(ToleranceValue "0.5" DatumReferenceFrameId "22" MaterialCondition "MAXIMUM" ZoneShape { DiametricalZone {} }
           ProjectedToleranceZoneValue "15"
           SecondCompositeSegmentPositionDefinition { DatumReferenceFrameId "21" ToleranceValue "0.1"
               MaterialCondition "MAXIMUM" ZoneShape { DiametricalZone {} } }), ""),
    ("Concentricity", &[BOSS],
        xml!(ToleranceValue "0.1" DatumReferenceFrameId "22" ZoneShape { DiametricalZone {} }), ""),
    ("Coaxiality", &[BOSS],
        xml!(AssociatedTolerancedFeatureSpecificationElement "G" ToleranceValue "0.08" DatumReferenceFrameId "22"
           ZoneShape { DiametricalZone {} }), ""),
    ("Symmetry", &[SLOT],
        xml!(ToleranceValue "0.4" DatumReferenceFrameId "22"
           SecondCompositeSegmentSymmetryDefinition { DatumReferenceFrameId "21" ToleranceValue "0.15" }), ""),

    // Profile and runout
    ("PointProfile", &[POINT], xml!(ToleranceValue "0.6" OuterDisposition "0.2" DatumReferenceFrameId "22"), ""),
    ("LineProfile", &[OVAL],
        xml!(IntersectionPlane { IntersectionPlaneEnum "PARALLEL" DatumDefinitionId "11" } ToleranceValue "0.25"
           UnequallyDisposedZone "-0.05" DatumReferenceFrameId "21" Extent { ExtentEnum "ALL_AROUND" }),
        xml!(Vector "0 0 1")),
    ("SurfaceProfile", &[TOP, RAMP],
        xml!(CommonZone "true" ToleranceValue "0.8"
           SecondCompositeSegmentProfileDefinition { DatumReferenceFrameId "21" ToleranceValue "0.3" }
           ThirdCompositeSegmentProfileDefinition { ToleranceValue "0.1" } DatumReferenceFrameId "22"), ""),
    ("SurfaceProfileNonUniform", &[RAMP],
        xml!(ToleranceValue "0.1" DatumReferenceFrameId "22" ToPointToleranceValue "0.3"), ""),
    ("CircularRunout", &[BOSS], xml!(ToleranceValue "0.05" DatumReferenceFrameId "22"), xml!(ZoneDirection "1 0 0")),
    ("TotalRunout", &[BOSS], xml!(StatisticalCharacteristic "true" ToleranceValue "0.12" DatumReferenceFrameId "22"), ""),

    // Sizes
    ("Diameter", &HOLES,
        xml!(EnvelopeRequirement "true" Tolerance { MaxValue "0.10" MinValue "-0.05" DefinedAsLimit "false" }),
        xml!(TargetValue "8")),
    ("SphericalDiameter", &[BALL],
        xml!(DimensionModifiers { DeterminationModifier "GG" }
           Tolerance { MaxValue "12.000" MinValue "11.982" DefinedAsLimit "true" }), ""),
    ("Radius", &[CORNER],
        xml!(Tolerance { MaxValue "0.2" MinValue "-0.2" DefinedAsLimit "false" } ControlledRadius "true"),
        xml!(TargetValue "6")),
    ("SphericalRadius", &[BALL], xml!(Tolerance { MaxValue "6.1" DefinedAsLimit "true" }), ""),
    ("Length", &[BOSS], xml!(DimensionType "REFERENCE_OR_AUXILIARY" NonTolerance "MEASURED"), xml!(TargetValue "15")),
    ("Width", &[SLOT],
        xml!(Independency "true" DimensionModifiers { DeterminationModifier "LP" SignificanceModifier "SA" SectionModifier "ACS" }
           Tolerance { MaxValue "0.027" MinValue "0" DefinedAsLimit "false" }),
        xml!(TargetValue "12")),
    ("Height", &[BOSS],
        xml!(Tolerance { MaxValue "15.2" MinValue "14.9" DefinedAsLimit "true" }), xml!(TargetValue "15")),
    ("Depth", &[SLOT], xml!(Tolerance { MinValue "4" DefinedAsLimit "true" }), ""),
    ("Thickness", &[TOP],
        xml!(Tolerance { MaxValue "0.25" MinValue "-0.25" DefinedAsLimit "false" }),
        xml!(TargetValue(r#"decimalPlaces="2""#) "10.00")),
    ("Square", &[SLOT],
        xml!(UnitedOrContinuousFeature "true" Tolerance { MaxValue "0.15" MinValue "0.05" DefinedAsLimit "false" }),
        xml!(TargetValue "12")),
    ("Chord", &[CORNER], xml!(Tolerance { MaxValue "0.1" MinValue "-0.1" DefinedAsLimit "false" }), xml!(TargetValue "8.49")),
    ("CurveLength", &[CORNER],
        xml!(Tolerance { MaxValue "0.3" MinValue "-0.3" DefinedAsLimit "false" }), xml!(TargetValue "9.42")),
    ("ConicalTaper", &[CONE],
        xml!(Tolerance { MaxValue "0.02" MinValue "-0.02" DefinedAsLimit "false" }), xml!(TargetValue "5.36" Distance "10")),
    ("FlatTaper", &[RAMP],
        xml!(Tolerance { MaxValue "0.05" MinValue "-0.05" DefinedAsLimit "false" }), xml!(TargetValue "5.77" Distance "10")),

    // Distances, angles and coordinates
    ("DistanceBetween", &HOLES,
        xml!(Tolerance { MaxValue "0.1" MinValue "-0.1" DefinedAsLimit "false" }),
        xml!(TargetValue "40" FeatureNominalPairs(r#"n="2""#) { FeaturePair { FirstFeature "41" SecondFeature "42" }
           FeaturePair { FirstFeature "44" SecondFeature "43" } } AnalysisVector "1 0 0" AnalysisMode "ONEDIMENSIONAL")),
    ("DistanceFrom", &[TOP],
        xml!(Tolerance { MaxValue "0" MinValue "-0.2" DefinedAsLimit "false" }),
        xml!(TargetValue "10" OriginReference { DatumDefinitionId "11" } AnalysisMode "THREEDIMENSIONAL"
           MeasurementDirective { MeasurementDirectiveEnum "MINIMUM" })),
    ("LinearCoordinate", &[HOLES[1]],
        xml!(DimensionType "BASIC_OR_TED" NonTolerance "SET"), xml!(TargetValue "50" Direction "XAXIS")),
    ("Angle", &[CONE], xml!(Tolerance { MaxValue "0.5" MinValue "-0.5" DefinedAsLimit "false" }), xml!(TargetValue "30")),
    ("AngleBetween", &[TOP, RAMP],
        xml!(Tolerance { MaxValue "150.5" MinValue "149.5" DefinedAsLimit "true" }),
        xml!(AnalysisMode "THREEDIMENSIONAL")),
    ("AngleFrom", &[RAMP],
        xml!(Tolerance { MaxValue "1" MinValue "0" DefinedAsLimit "false" }),
        xml!(TargetValue "30" OriginReference { FeatureNominalId "32" ReferencedComponent "ACTUAL" }
           AnalysisVector "0 1 0" AnalysisMode "TWODIMENSIONAL")),
    ("AngularCoordinate", &[HOLES[1]],
        xml!(Tolerance { MaxValue "0.25" MinValue "-0.25" DefinedAsLimit "false" }),
        xml!(TargetValue "30.96" Direction "ANGULAR")),

    // Texture and threads
    ("SurfaceTexture", &[TOP], xml!(RoughnessAverage "0.0016"),
        xml!(Obtention "MACHINING_MANDATORY" Applicability "SPECIFIED_SURFACE_ONLY" MinimumMaterialRemoval "0.5"
           ProductionMethod "GRIND" Cutoff "0.8" SecondaryRoughnessParameter "0.0004" DirectionOfLay "PERPENDICULAR"
           OtherSurfaceParameter "Rz 6.3")),
    ("Thread", &[TAPPED_HOLE], xml!(ThreadSpecificationId "90"), ""),

    // User-defined
    ("UserDefinedAttribute", &[TOP], xml!(WhatToMeasure "Anodize colour"),
        xml!(PassValues(r#"n="2""#) { StringValue "black" StringValue "dark grey" }
           FailValues(r#"n="1""#) { StringValue "bare" })),
    ("UserDefinedLinear", &[TOP],
        xml!(Tolerance { MaxValue "0.025" MinValue "0.010" DefinedAsLimit "true" } WhatToMeasure "Coating thickness"), ""),
    ("UserDefinedAngular", &[JOINT],
        xml!(Tolerance { MaxValue "2" DefinedAsLimit "true" } WhatToMeasure "Twist"), ""),
    ("UserDefinedArea", &[OVAL],
        xml!(Tolerance { MaxValue "3" MinValue "-3" DefinedAsLimit "false" } WhatToMeasure "Flow area"),
        xml!(TargetValue "141")),
    ("UserDefinedForce", &[BOSS],
        xml!(Tolerance { MinValue "2.5" DefinedAsLimit "true" } WhatToMeasure "Pull-out force"), ""),
    ("UserDefinedMass", &[TOP],
        xml!(Tolerance { MaxValue "5" MinValue "-5" DefinedAsLimit "false" } WhatToMeasure "Finished mass"),
        xml!(TargetValue "172")),
    ("UserDefinedPressure", &[GROOVE],
        xml!(Tolerance { MinValue "16" DefinedAsLimit "true" } WhatToMeasure "Proof pressure"), ""),
    ("UserDefinedSpeed", &[SLOT],
        xml!(Tolerance { MaxValue "55" MinValue "45" DefinedAsLimit "true" } WhatToMeasure "Slide speed"),
        xml!(TargetValue "50")),
    ("UserDefinedTemperature", &[TOP],
        xml!(Tolerance { MaxValue "5" MinValue "-5" DefinedAsLimit "false" } WhatToMeasure "Cure temperature"),
        xml!(TargetValue "180")),
    ("UserDefinedTime", &[TOP],
        xml!(Tolerance { MaxValue "10" MinValue "0" DefinedAsLimit "false" } WhatToMeasure "Cure time"),
        xml!(TargetValue "45")),
    ("UserDefinedUnit", &[TOP], xml!(Name "Case hardness"),
        xml!(TargetValue(r#"unitName="HRC""#) "60" MaxValue(r#"unitName="HRC""#) "62" MinValue(r#"unitName="HRC""#) "58"
           DefinedAsLimit "true")),

    // Welds
    ("WeldFillet", &[JOINT], "",
        xml!(AllAround "true" Field "true" Specification "WPS-12"
           WeldingProcess { Process "GAS_METAL_ARC_WELDING" Suffix "ROBOTIC" }
           NonDestructiveTesting(r#"n="2""#) { TypeOfTest "VISUAL" TypeOfTest "PENETRANT" }
           LocationSignificance "ARROW_SIDE"
           OneSide { Finishing { ContourSymbol "WELD_CONTOUR_CONCAVE" FinishingDesignator "GRINDING" }
               EqualLegLength { Size { Numerator "6" Denominator "1" } LengthOfEachWeld "50" Pitch "100" } })),
    ("WeldPlug", &[HOLES[0]], "",
        xml!(LocationSignificance "ARROW_SIDE" SideParameters { Size { Numerator "8" Denominator "1" } Pitch "40"
           WeldNumber "2" Angle "45" Depth { Numerator "5" Denominator "1" } })),
    ("WeldSlot", &[SLOT], "",
        xml!(LocationSignificance "OTHER_SIDE" SideParameters { Size { Numerator "12" Denominator "1" } Length "12"
           Depth { Numerator "7" Denominator "2" } })),
    ("WeldSpot", &[POINT], "",
        xml!(WeldingProcess { Process "RESISTANCE_SPOT_WELDING" } LocationSignificance "NO_SIDE"
           SideParameters { Size { Numerator "5" Denominator "1" } Pitch "25" WeldNumber "6" } Projection "true")),
    ("WeldStud", &[POINT], "",
        xml!(WeldingProcess { Process "STUD_ARC_WELDING" }
           ArrowSideParameters { Size { Numerator "10" Denominator "1" } Pitch "75" WeldNumber "4" })),
    ("WeldSeam", &[JOINT], "",
        xml!(LocationSignificance "NO_SIDE" SideParameters { Size { Numerator "4" Denominator "1" } Length "30" Pitch "60" })),
    ("WeldSurfacing", &[TOP], "",
        xml!(ArrowSideParameters { Finishing { ContourSymbol "WELD_CONTOUR_FLAT" FinishingDesignator "MACHINING" }
           Size { Numerator "3" Denominator "1" } })),
    ("WeldEdge", &[JOINT], "",
        xml!(LocationSignificance "ARROW_SIDE" SideParameters { Size { Numerator "3" Denominator "2" } })),
    ("WeldSquare", &[JOINT], "",
        xml!(OneSide { LocationSignificance "ARROW_SIDE" SideParameters { RootOpening { Numerator "3" Denominator "2" } }
           SupplementarySymbol "MELT_THROUGH" })),
    ("WeldBevel", &[JOINT], "",
        xml!(OneSide { LocationSignificance "ARROW_SIDE" SideParameters { Size { Numerator "6" Denominator "1" }
           Groove { Numerator "8" Denominator "1" } Angle "45" } })),
    ("WeldV", &[JOINT], "",
        xml!(BothSides { ArrowSideParameters { Size { Numerator "6" Denominator "1" } Angle "60" }
           OtherSideParameters { Size { Numerator "3" Denominator "1" } Angle "90" } Spacer "true" })),
    ("WeldU", &[JOINT], "",
        xml!(NonDestructiveTesting(r#"n="1""#) { TypeOfTest "RADIOGRAPHIC" }
           OneSide { LocationSignificance "OTHER_SIDE" SideParameters { Size { Numerator "7" Denominator "1" } Angle "20" }
           SupplementarySymbol "BACK_WELD" })),
    ("WeldJ", &[JOINT], "",
        xml!(OneSide { LocationSignificance "ARROW_SIDE" SideParameters { Finishing { ContourSymbol "WELD_CONTOUR_CONVEX" }
           Size { Numerator "7" Denominator "1" } Angle "25" } })),
    ("WeldFlareV", &[JOINT], "",
        xml!(OneSide { LocationSignificance "ARROW_SIDE" SideParameters { Size { Numerator "8" Denominator "1" }
           Groove { Numerator "5" Denominator "1" } Length "40" Pitch "80" } })),
    ("WeldFlareBevel", &[JOINT], "",
        xml!(Field "true" BothSides { ArrowSideParameters { Size { Numerator "5" Denominator "1" } }
           OtherSideParameters { Size { Numerator "5" Denominator "1" } } })),
    ("WeldScarf", &[JOINT], "",
        xml!(WeldingProcess { Process "BRAZING" Suffix "MANUAL" }
           OneSide { LocationSignificance "ARROW_SIDE" SideParameters { Angle "30" RootOpening { Numerator "1" Denominator "10" } } })),
    ("WeldCompound", &[JOINT],
        xml!(WeldCharacteristicDefinitionIds(r#"n="2""#) { Id "102" Id "104" }),
        xml!(Specification "WPS-12" WeldCharacteristicNominalIds(r#"n="2""#) { Id "103" Id "105" })),
];
