DELETE { :mary a :Investigator } INSERT { :mary a :Retired } WHERE {}
